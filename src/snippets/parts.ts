import path from 'node:path';
import type { Context } from '../context.js';
import { JenyError } from '../errors.js';
import { relativePath } from '../paths.js';
import type { MarkedLine, Markers } from '../text/markers.js';
import { TEMPLATE_SUFFIX, withoutSuffix } from '../values/filler.js';
import { didYouMean, listOf } from '../wording.js';
import { type MarkerOptions, parseOptions } from './options.js';
import { type Place, type ScannedFile, scan } from './scan.js';

export interface Block {
  name: string;
  options: MarkerOptions;
  /** The index of its first line. */
  index: number;
  /** Its lines without their markers. */
  body: string[];
}

export interface Problem {
  /** The snippet that it concerns, as far as one can tell. */
  name: string;
  line: number;
  message: string;
}

export interface SourceFile extends ScannedFile {
  blocks: Block[];
}

export interface TemplateFile extends ScannedFile {
  name: string;
  options: MarkerOptions;
  body: string;
  /** The path that it stands for, from the root, tags and `.jeny` suffixes included. */
  relative: string;
}

/** The parts of one snippet, or of all. */
export interface Parts {
  sources: SourceFile[];
  templates: TemplateFile[];
  problems: (Problem & { file: string })[];
}

export function blocksIn(text: string, markers: Markers): { blocks: Block[]; problems: Problem[] } {
  const blocks: Block[] = [];
  const problems: Problem[] = [];
  let first: MarkedLine | undefined;
  for (const line of markers.linesIn(text)) {
    const complain = (message: string): number => problems.push({ name: line.name, line: line.index + 1, message });
    const block = blocks.at(-1);
    if (line.problem) complain(line.problem);
    else if (block?.name === line.name && block.index + block.body.length === line.index) {
      if (line.options !== undefined && line.options.trim() !== first?.options?.trim()) {
        complain("options stand in a block's first marker; move them there, or part the blocks with an empty line");
      }
      block.body.push(line.body);
      if (block.body.length === 2 && block.options.sorted) {
        problems.push({
          name: line.name,
          line: line.index,
          message: 'sorted is for one-line blocks; drop it, or split the block',
        });
      }
    } else {
      const options = parseOptions(line.options, 'block');
      if (typeof options === 'string') complain(options);
      blocks.push({
        name: line.name,
        options: typeof options === 'string' ? {} : options,
        index: line.index,
        body: [line.body],
      });
      first = line;
    }
  }
  return { blocks, problems };
}

export function isTemplatePath(file: string): boolean {
  return withoutSuffix(path.basename(file)) !== path.basename(file);
}

export function partsOf(files: readonly ScannedFile[], markers: Markers): Parts {
  const parts: Parts = { sources: [], templates: [], problems: [] };
  for (const file of files) {
    if (!isTemplatePath(file.path)) {
      const { blocks, problems } = blocksIn(file.decoded.text, markers);
      if (blocks.length > 0) parts.sources.push({ ...file, blocks });
      for (const problem of problems) parts.problems.push({ ...problem, file: file.path });
      continue;
    }
    const header = markers.headerOf(file.decoded.text);
    if (!header) continue;
    const { name, problem } = header.marker;
    const options = problem ?? parseOptions(header.marker.options, 'template');
    if (typeof options === 'string') parts.problems.push({ name, file: file.path, line: 1, message: options });
    else {
      const named =
        options.into === undefined ? file.path : path.join(path.dirname(file.path), options.into + TEMPLATE_SUFFIX);
      parts.templates.push({ ...file, name, options, body: header.body, relative: relativePath(file.root, named) });
    }
  }
  return parts;
}

export function namesIn({ sources, templates }: Parts): string[] {
  return [...new Set([...sources.flatMap(({ blocks }) => blocks), ...templates].map(({ name }) => name))].sort();
}

export function partsNamed(parts: Parts, wanted: string): Parts {
  const isWanted = ({ name }: { name: string }): boolean => name === wanted;
  return {
    sources: parts.sources
      .map((source) => ({ ...source, blocks: source.blocks.filter(isWanted) }))
      .filter(({ blocks }) => blocks.length > 0),
    templates: parts.templates.filter(isWanted),
    problems: parts.problems.filter(isWanted),
  };
}

export function describeProblem({ file, line, message }: Parts['problems'][number], { show }: Context): string {
  return `${show(file)}:${line}: ${message}${/[.?]$/.test(message) ? '' : '.'}`;
}

export function insertsIntoTarget({ options }: TemplateFile): boolean {
  return Boolean(options.after ?? options.before ?? options.append);
}

export function nearMisses(files: readonly ScannedFile[], context: Context, wanted?: string): string[] {
  const message = 'not a marker, for its spaces or its letter case; write it as in "#jeny(name)" or "# jeny(name)"';
  return files.flatMap(({ path: file, decoded }) =>
    context.config.markers
      .nearMissesIn(decoded.text)
      .filter(({ name }) => name === (wanted ?? name))
      .map(({ name, index }) => describeProblem({ name, file, line: index + 1, message }, context)),
  );
}

/** Fails unless the snippet exists and is well formed. */
export async function findSnippet(name: string, places: readonly Place[], context: Context): Promise<Parts> {
  const files = await scan(places, context, { name });
  for (const miss of nearMisses(files, context, name)) context.notices.warn(miss);
  const all = partsOf(files, context.config.markers);
  const parts = partsNamed(all, name);
  if (parts.problems.length > 0)
    throw new JenyError('template', parts.problems.map((problem) => describeProblem(problem, context)).join('\n'));
  if (parts.sources.length + parts.templates.length > 0) return parts;
  const names = namesIn(all);
  const where = listOf(places.map((place) => context.show(place.path)));
  const found =
    names.length > 0
      ? ` Snippets found: ${listOf(names, 50)}`
      : ` There are none; write one as a comment: #jeny(${name}) …`;
  throw new JenyError(
    'not-found',
    `No snippet "${name}" ${where === '.' ? 'here' : `in ${where}`}.${didYouMean(name, names)}${found}`,
  );
}
