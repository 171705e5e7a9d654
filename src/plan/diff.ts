import { type Hunk, hunksBetween } from '../text/hunks.js';
import { type Content, modeOf, textIn } from './content.js';
import { type Change, isOfFolder } from './plan.js';

const CONTEXT = 3;

/** In the form that `git apply` and `patch -p1` take. */
export function unifiedDiff({ before, after }: Pick<Change, 'before' | 'after'>, shown: string): string {
  if (isOfFolder({ before, after })) return '';
  if (before && after && (before.kind === 'link') !== (after.kind === 'link'))
    return unifiedDiff({ before }, shown) + unifiedDiff({ after }, shown);
  const name = (side: string, content?: Content): string => (content ? quote(`${side}/${shown}`) : '/dev/null');
  const header = [`diff --git ${quote(`a/${shown}`)} ${quote(`b/${shown}`)}`];
  const [oldMode, newMode] = [gitMode(before), gitMode(after)];
  if (!before) header.push(`new file mode ${newMode}`);
  else if (!after) header.push(`deleted file mode ${oldMode}`);
  else if (oldMode !== newMode) header.push(`old mode ${oldMode}`, `new mode ${newMode}`);

  const [old, fresh] = [linesOf(before), linesOf(after)];
  const groups = old && fresh ? grouped(hunksBetween(old, fresh)) : [];
  if (!old || !fresh) header.push(`Binary files ${name('a', before)} and ${name('b', after)} differ`);
  else if (groups.length > 0) header.push(`--- ${name('a', before)}`, `+++ ${name('b', after)}`);

  let shift = 0;
  const bodies = groups.map((hunks) => {
    const { text, growth } = formatGroup(hunks, old ?? [], shift);
    shift += growth;
    return text;
  });
  return `${header.join('\n')}\n${bodies.join('')}`;
}

function linesOf(content: Content | undefined): string[] | undefined {
  if (!content) return [];
  if (content.kind === 'link') return [content.target];
  const file = textIn(content);
  // To a patch, only LF ends a line.
  return (
    file && ((file.bom && file.encoding === 'utf8' ? `\ufeff${file.text}` : file.text).match(/[^\n]*\n|[^\n]+/g) ?? [])
  );
}

function gitMode(content: Content | undefined): string {
  if (content?.kind === 'link') return '120000';
  return (modeOf(content) ?? 0) & 0o100 ? '100755' : '100644';
}

function quote(name: string): string {
  return JSON.stringify(name).length > name.length + 2 ? JSON.stringify(name) : name;
}

/** Hunks whose contexts would touch share one `@@`. */
function grouped(hunks: Hunk[]): Hunk[][] {
  const groups: Hunk[][] = [];
  for (const hunk of hunks) {
    const group = groups.at(-1);
    if (group && hunk.start - (group.at(-1)?.end ?? 0) <= 2 * CONTEXT) group.push(hunk);
    else groups.push([hunk]);
  }
  return groups;
}

function formatGroup(hunks: Hunk[], old: string[], shift: number): { text: string; growth: number } {
  const marked = (sign: string, lines: string[]): string =>
    lines.map((line) => sign + line + (line.endsWith('\n') ? '' : '\n\\ No newline at end of file\n')).join('');
  const start = Math.max(0, (hunks[0]?.start ?? 0) - CONTEXT);
  const end = Math.min(old.length, (hunks.at(-1)?.end ?? 0) + CONTEXT);
  let body = '';
  let next = start;
  let growth = 0;
  for (const hunk of hunks) {
    body +=
      marked(' ', old.slice(next, hunk.start)) + marked('-', old.slice(hunk.start, hunk.end)) + marked('+', hunk.lines);
    growth += hunk.lines.length - (hunk.end - hunk.start);
    next = hunk.end;
  }
  const range = (from: number, count: number): string => `${count ? from + 1 : from},${count}`;
  const head = `@@ -${range(start, end - start)} +${range(start + shift, end - start + growth)} @@\n`;
  return { text: head + body + marked(' ', old.slice(next, end)), growth };
}
