import { textIn } from '../../plan/content.js';
import { textEdit } from '../../plan/plan.js';
import { escapeRegex } from '../../regex.js';
import type { Decoded } from '../../text/encoding.js';
import { bareLines, editLines, firstEnding, indentOf, isBlank, type LineEdit, splitLines } from '../../text/lines.js';
import { blocksIn } from '../parts.js';
import { findRun } from '../presence.js';
import { hunksByGit } from './history.js';
import { commentAt, habitsOf } from './languages.js';
import { generalizeText, guardBlank, hasValue, type Lesson, openingFor, writeTemplate } from './lesson.js';

/** Lines that the commit added in one piece. */
interface Run {
  lines: string[];
  /** The index of the first, in the commit's version of the file. */
  at: number;
  place: string;
}

interface NewBlock {
  run: Run;
  /** The comment lines. */
  block: string[];
}

/** Learns each run of lines that a commit added to a file that already existed. */
export async function learnAddedLines(file: string, before: Decoded, after: Decoded, lesson: Lesson): Promise<void> {
  const { draft, context, generalizer } = lesson;
  const committed = bareLines(after.text);
  const today = textIn(draft.read(file));
  const blocks: NewBlock[] = [];
  for (const { start, end, at, lines } of await hunksByGit(bareLines(before.text), committed, context)) {
    const run: Run = { lines, at, place: `${context.show(file)}:${at + 1}` };
    // Looking now lets a value that stands only in lines that cannot be learnt count as met.
    const holdsValue = hasValue(generalizer.pieces(lines.join('\n'), habitsOf(file).names, habitsOf(file).paths));
    if (end > start)
      lesson.pass(run.place, lines.length > 0 ? 'lines were changed, not just added' : 'lines were deleted');
    else if (!today) lesson.pass(run.place, 'the file is gone');
    else if (lines.some((line) => context.config.markers.parse(line)))
      lesson.pass(run.place, 'the lines hold a block themselves');
    else if (lines.every(isBlank)) lesson.pass(run.place, 'the lines are empty');
    else if (learnRun(file, run, committed, today, blocks, lesson) && !holdsValue) {
      draft.notices.warn(
        `${run.place}: these lines do not hold the value, so every instance repeats them. Delete that part, or mark it "once", if it should not.`,
      );
    }
  }
  if (blocks.length === 0) return;
  const edit = textEdit(({ text }) => {
    const lines = bareLines(text);
    const edits = blocks.flatMap(({ run, block }): LineEdit[] => {
      const end = endOf(run, committed, lines, lesson);
      return typeof end === 'number' && !hasBlock(text, block, end, committed, lesson)
        ? [{ at: end, insert: block }]
        : [];
    });
    return editLines(splitLines(text), edits);
  });
  await draft.edit(file, edit);
}

/** Whether it was learnt, now or earlier. */
function learnRun(
  file: string,
  run: Run,
  committed: string[],
  today: Decoded,
  blocks: NewBlock[],
  lesson: Lesson,
): boolean {
  const lines = bareLines(today.text);
  const end = endOf(run, committed, lines, lesson);
  const fail = (reason: string): boolean => Boolean(lesson.pass(run.place, reason));
  if (typeof end === 'string') return fail(end);
  const block = blockFor(file, run, lines, end, lesson);
  if (!block)
    return (
      learnAsTemplate(file, run, today, end, lesson) ??
      fail('the file has no comments here, and no line nearby is unique enough to anchor to')
    );
  const isKnown = hasBlock(today.text, block, end, committed, lesson);
  if (!isKnown && lesson.context.config.markers.parse(lines[end] ?? '')?.name === lesson.name) {
    return fail(`another block of ${lesson.name} stands right below`);
  }
  blocks.push({ run, block });
  return true;
}

/** The index just past the run in today's lines, or why there is none. */
function endOf({ lines: run, at }: Run, committed: string[], lines: string[], lesson: Lesson): number | string {
  const positions = unchangedPositions(committed, lines, lesson);
  if (positions) return (positions[at + run.length - 1] ?? 0) + 1;
  const last = findRun(lines, { from: 0, to: lines.length }, run, false);
  if (!last) return 'the lines are gone or were edited since';
  return findRun(lines, { from: 0, to: last.to - 1 }, run, false)
    ? 'the lines are no longer unique in the file'
    : last.to;
}

/** Where each of the commit's lines stands today, if the file has gained nothing but blocks since. */
function unchangedPositions(committed: string[], lines: string[], { context }: Lesson): number[] | undefined {
  const positions: number[] = [];
  for (const [index, line] of lines.entries()) {
    if (line === committed[positions.length]) positions.push(index);
    else if (!context.config.markers.parse(line)) return undefined;
  }
  return positions.length === committed.length ? positions : undefined;
}

/** Later instances push a block away from the lines that it was learnt from. */
function hasBlock(text: string, block: string[], end: number, committed: string[], lesson: Lesson): boolean {
  const { markers } = lesson.context.config;
  const body = block.map((line) => markers.parse(line)?.body).join('\n');
  const isExact = unchangedPositions(committed, bareLines(text), lesson) !== undefined;
  return blocksIn(text, markers).blocks.some(
    (other) =>
      other.name === lesson.name &&
      other.body.join('\n') === body &&
      (isExact ? other.index === end : other.index >= end),
  );
}

function blockFor(
  file: string,
  run: Run,
  lines: string[],
  end: number,
  { name, generalizer, context }: Lesson,
): string[] | undefined {
  const comment = commentAt(file, lines, end, run.lines);
  const opening = comment && openingFor(comment, context);
  if (
    !opening ||
    /\\$/.test(run.lines.at(-1) ?? '') ||
    run.lines.some((line) => comment.close && line.includes(comment.close.slice(0, 2)))
  )
    return undefined;
  // A long block adds an empty line by itself.
  const hasGap = run.lines.length > 2 && run.lines.at(-1) === '';
  const body = hasGap ? run.lines.slice(0, -1) : run.lines;
  const indent = body
    .filter((line) => line !== '')
    .map(indentOf)
    .reduce(commonStart);
  const { names, paths } = habitsOf(file);
  const block = body.map((line, index) => {
    const template = generalizer.compose(generalizer.pieces(line, names, paths));
    const options = index === 0 && body.length > 1 && !hasGap ? ', tight' : '';
    return [`${indent}${opening}(${name}${options})`, guardBlank(template, context).slice(indent.length), comment.close]
      .filter(Boolean)
      .join(' ');
  });
  return block.every((line, index) =>
    generalizer.gives(context.config.markers.parse(line)?.body ?? '\0', body[index] ?? ''),
  )
    ? block
    : undefined;
}

/** Nothing if no anchor can be found. */
function learnAsTemplate(file: string, run: Run, today: Decoded, end: number, lesson: Lesson): boolean | undefined {
  const options = anchorFor(bareLines(today.text), end - run.lines.length, end);
  const ending = firstEnding(today.text);
  const { template, isExact } = generalizeText(
    run.lines.join(ending) + ending,
    file,
    lesson.generalizer,
    lesson.context,
  );
  if (!options || !isExact) return undefined;
  return writeTemplate({ target: file, body: template, options, like: today, mode: 0o644 }, lesson) !== undefined;
}

/** An anchor finds its first match, so a neighbour serves if no line above looks like it. */
function anchorFor(lines: string[], start: number, end: number): string | undefined {
  const pattern = (index: number): string | undefined => {
    const text = lines[index]?.trim();
    if (!text || lines.findIndex((line) => line.trim() === text) !== index) return undefined;
    // A comma comes and goes as a JSON list grows.
    const core = text.replace(/,$/, '');
    const isClear = lines.findIndex((line) => line.trim().replace(/,$/, '') === core) === index;
    return `"^\\s*${escapeRegex(isClear ? core : text).replaceAll('"', '\\"')}${isClear && /[\w"]$/.test(core) ? ',?' : text.slice(isClear ? core.length : text.length)}\\s*$"`;
  };
  if (end === lines.length) return 'append';
  const [above, below] = [pattern(start - 1), pattern(end)];
  const opensList = /[[{(:]\s*$/.test(lines[start - 1] ?? '');
  if (above && (opensList || !below)) return `after=${above}`;
  return below && `before=${below}`;
}

function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}
