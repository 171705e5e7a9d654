import path from 'node:path';
import type { Context } from '../../context.js';
import { relativePath } from '../../paths.js';
import { fileOf, textIn } from '../../plan/content.js';
import type { Draft } from '../../plan/draft.js';
import { Locator } from '../../plan/locate.js';
import { emptyTag, type Piece } from '../../template/compose.js';
import { type Decoded, encode } from '../../text/encoding.js';
import { firstEnding } from '../../text/lines.js';
import { TEMPLATE_SUFFIX, withoutSuffix } from '../../values/filler.js';
import type { Generalizer } from './generalize.js';
import { type Comment, habitsOf } from './languages.js';

/** What the parts of one `jeny learn` share. */
export interface Lesson {
  name: string;
  generalizer: Generalizer;
  draft: Draft;
  context: Context;
  /** Lists something that cannot be learnt. */
  pass(place: string, reason: string): void;
}

export const hasValue = (pieces: Piece[]): boolean => pieces.length > 1;

/** The template for a whole file. Blocks in it are copied untouched, so they are left as they are. */
export function generalizeText(
  text: string,
  file: string,
  generalizer: Generalizer,
  { config }: Context,
): { template: string; hasValue: boolean; isExact: boolean } {
  const { names, paths } = habitsOf(file);
  const spans = [...config.markers.spansIn(text), { start: text.length, end: text.length }];
  const result = { template: '', hasValue: false, isExact: true };
  let done = 0;
  for (const { start, end } of spans) {
    const pieces = generalizer.pieces(text.slice(done, start), names, paths);
    const template = generalizer.compose(pieces);
    result.template += template + text.slice(start, end);
    result.hasValue ||= hasValue(pieces);
    result.isExact &&= generalizer.gives(template, text.slice(done, start));
    done = end;
  }
  return result;
}

/** A name in a template's path. One that really ends in `.jeny` needs a second suffix to lose. */
export function generalizeName(
  name: string,
  file: string,
  generalizer: Generalizer,
): { template: string; hasValue: boolean } {
  const pieces = generalizer.pieces(name, habitsOf(file).paths);
  const template = generalizer.compose(pieces);
  return {
    template: withoutSuffix(template) === template ? template : template + TEMPLATE_SUFFIX,
    hasValue: hasValue(pieces),
  };
}

/** The start of a marker in this comment, if the project's delimiters allow one. */
export function openingFor({ open, close = '' }: Comment, { config }: Context): string | undefined {
  const own =
    config.delimiters?.filter((delimiter) => typeof delimiter === 'string' && delimiter.startsWith(open)) ?? [];
  return [`${open}jeny`, ...own.map(String)].find(
    (opening) => config.markers.parse(`${opening}(x) ${close}`)?.name === 'x',
  );
}

export interface NewTemplate {
  /** The file that it creates or inserts into. */
  target: string;
  body: string;
  options?: string;
  like: Decoded;
  mode: number;
}

/** Puts a `.jeny` file beside its target. Gives whether its path has a tag, or nothing if it could not be written. */
export function writeTemplate(
  { target, body, options, like, mode }: NewTemplate,
  lesson: Lesson,
): { pathHasTags: boolean } | undefined {
  const { name, generalizer, draft, context } = lesson;
  const { config, show } = context;
  const names = relativePath(config.root, target)
    .split('/')
    .map((part) => generalizeName(part, target, generalizer));
  const relative = names.map(({ template, hasValue }, index) =>
    (hasValue || index === names.length - 1) && !template.endsWith(TEMPLATE_SUFFIX)
      ? template + TEMPLATE_SUFFIX
      : template,
  );
  const file = new Locator(config.root, show).locate(relative.join('/'), show(target));
  const opening = openingFor({ open: '#' }, context);
  const head = `(${[name, options].filter(Boolean).join(', ')})`;
  const text = (opening ? opening + head : `/*jeny${head} */`) + firstEnding(like.text) + body;

  const existing = draft.read(file);
  const header = config.markers.headerOf(textIn(existing)?.text ?? '');
  const isKnown = header?.marker.name === name && header.body === body;
  if (existing && !isKnown) {
    const holder =
      header?.marker.name === name
        ? 'another part of this snippet'
        : header
          ? `the snippet ${header.marker.name}`
          : 'another file';
    return void lesson.pass(show(target), `the path of its template, ${show(file)}, is held by ${holder}`);
  }
  if (isKnown) draft.mention(file);
  else draft.put(file, fileOf(encode(text, like), mode));
  return { pathHasTags: path.dirname(file) !== path.dirname(target) || names.some((part) => part.hasValue) };
}

/** Keeps a line of nothing but white space from being read as a bare marker. */
export function guardBlank(line: string, { config }: Context): string {
  return line !== '' && line.trim() === '' ? line + emptyTag(config.tags) : line;
}
