import { indentOf, isBlank, withoutEnding } from '../text/lines.js';

/** Lines `from` up to `to`. */
export interface Range {
  from: number;
  to: number;
}

/** How far in the shallowest line of text stands. */
export function depthOf(lines: readonly string[]): number {
  return lines.reduce((least, line) => (isBlank(line) ? least : Math.min(least, widthOf(line))), Infinity);
}

/** The lines around `at`, within `bounds`, as far as the first less indented line of text on each side. */
export function sectionAround(lines: readonly string[], at: number, depth: number, bounds: Range): Range {
  const belongs = (index: number): boolean => isBlank(lines[index] ?? '') || widthOf(lines[index] ?? '') >= depth;
  let [from, to] = [at, at];
  while (from > bounds.from && belongs(from - 1)) from--;
  while (to < bounds.to && belongs(to)) to++;
  return { from, to };
}

/** The last place in the range where `run` stands as whole lines. `loosely`, white space and line breaks may differ. */
export function findRun(
  lines: readonly string[],
  range: Range,
  run: readonly string[],
  loosely: boolean,
): Range | undefined {
  for (let to = range.to; to - run.length >= range.from; to--) {
    const from = to - run.length;
    if (run.every((line, index) => withoutEnding(lines[from + index] ?? '') === line)) return { from, to };
  }
  return loosely ? findSqueezed(lines, range, run) : undefined;
}

export function squeezed(text: string): string {
  return text.replace(/[ \t\r\n]+/g, '');
}

function findSqueezed(lines: readonly string[], range: Range, run: readonly string[]): Range | undefined {
  const wanted = squeezed(run.join(''));
  for (let to = range.to; to > range.from && wanted; to--) {
    if (isBlank(lines[to - 1] ?? '')) continue;
    let [from, rest] = [to, wanted.length];
    while (rest > 0 && from > range.from) {
      const line = squeezed(lines[from - 1] ?? '');
      if (!wanted.endsWith(line, rest)) break;
      rest -= line.length;
      from--;
    }
    if (rest > 0) continue;
    // The run's own empty lines at either end belong to it, where the formatter left them.
    for (let index = 0; isBlank(run[index] ?? '.') && from > range.from && isBlank(lines[from - 1] ?? '.'); index++)
      from--;
    for (let index = -1; isBlank(run.at(index) ?? '.') && to < range.to && isBlank(lines[to] ?? '.'); index--) to++;
    return { from, to };
  }
  return undefined;
}

function widthOf(line: string): number {
  return indentOf(line).replaceAll('\t', '        ').length;
}
