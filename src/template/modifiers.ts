import pluralize from 'pluralize';
import { camel, capital, constant, isName, kebab, lower, pascal, snake, title, upper, wordsOf } from './casing.js';

export interface Modifier {
  apply(value: string): string;
  /** `casing` replaces the casing of the tag's spelling; `escape` comes after it. */
  role?: 'casing' | 'escape';
}

export type Modifiers = ReadonlyMap<string, Modifier>;

const XML_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

/** `default(…)` is not among them: it takes a template, so the renderer sees to it. */
export const BUILT_IN_MODIFIERS: Modifiers = new Map(
  Object.entries<Modifier>({
    raw: { role: 'casing', apply: (value) => value },
    lower: { role: 'casing', apply: lower },
    upper: { role: 'casing', apply: upper },
    title: { role: 'casing', apply: titleOf },
    snake: { role: 'casing', apply: snake },
    camel: { role: 'casing', apply: camel },
    pascal: { role: 'casing', apply: pascal },
    kebab: { role: 'casing', apply: kebab },
    constant: { role: 'casing', apply: constant },
    slug: { role: 'casing', apply: slugOf },
    first_letter: { apply: (value) => /^\P{M}\p{M}*/u.exec(value.trimStart())?.[0] ?? '' },
    first_word: { apply: (value) => wordsOf(value)[0] ?? '' },
    plural: { apply: (value) => inflect(value, pluralize.plural) },
    singular: { apply: (value) => inflect(value, pluralize.singular) },
    json: { role: 'escape', apply: (value) => JSON.stringify(value).slice(1, -1) },
    xml: { role: 'escape', apply: (value) => value.replace(/[&<>"']/g, (sign) => XML_ENTITIES[sign] ?? sign) },
    shell: { role: 'escape', apply: shellWord },
    url: { role: 'escape', apply: (value) => encodeURIComponent(Buffer.from(value).toString()) },
  }),
);

/** One word of a POSIX shell script. */
export function shellWord(value: string): string {
  return /^[\w@%+:,./-]+$/.test(value) ? value : `'${value.replaceAll("'", `'\\''`)}'`;
}

/** A sentence keeps its punctuation. */
function titleOf(value: string): string {
  return isName(value) ? title(value) : value.replace(/[\p{L}\p{M}\p{N}'\u2019]+/gu, capital);
}

function slugOf(value: string): string {
  const plain = value.normalize('NFD').replace(/(?<=[a-z])\p{M}+|['\u2019]/giu, '');
  return wordsOf(plain.normalize()).map(lower).join('-');
}

function inflect(value: string, form: (word: string) => string): string {
  const word = wordsOf(value).at(-1);
  if (!word) return value;
  const at = value.lastIndexOf(word);
  return value.slice(0, at) + form(word) + value.slice(at + word.length);
}
