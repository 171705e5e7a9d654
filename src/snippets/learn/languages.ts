import path from 'node:path';
import type { Habit } from './generalize.js';

export interface Comment {
  open: string;
  close?: string;
}

const HASH: Comment = { open: '#' };
const SLASHES: Comment = { open: '//' };
const MARKUP: Comment = { open: '<!--', close: '-->' };
const STARS: Comment = { open: '/*', close: '*/' };
const JSX: Comment = { open: '{/*', close: '*/}' };

const SCRIPTS = 'js jsx mjs cjs ts tsx mts cts';
/** Extensions; their comments, if they have any; their habit for names, and for paths. */
const TABLE: [extensions: string, comment: Comment | undefined, names: Habit, paths?: Habit][] = [
  [SCRIPTS, SLASHES, 'camel', 'kebab'],
  ['java kt kts scala groovy gradle swift cs fs go dart php sol zig', SLASHES, 'camel', 'snake'],
  ['c h cc cpp cxx hpp hh m mm rs proto jsonc json5 prisma', SLASHES, 'snake'],
  ['scss less sass styl', SLASHES, 'kebab'],
  ['css', STARS, 'kebab'],
  ['py pyi rb rake gemspec ru sh bash zsh fish pl pm r ex exs jl nim cr tcl ps1 awk coffee', HASH, 'snake'],
  ['yml yaml toml tf hcl nix cmake mk bzl conf cfg properties env dockerfile graphql gql feature', HASH, 'snake'],
  ['sql lua ada vhd', { open: '--' }, 'snake'],
  ['hs elm purs', { open: '--' }, 'camel'],
  ['clj cljs edn el lisp scm rkt', { open: ';' }, 'kebab'],
  ['ini asm', { open: ';' }, 'snake'],
  ['erl hrl tex sty', { open: '%' }, 'snake'],
  ['html htm xml svg xaml csproj plist erb ejs hbs', MARKUP, 'kebab'],
  ['vue svelte astro', MARKUP, 'camel', 'kebab'],
  ['md markdown', MARKUP, 'snake'],
  ['mdx', JSX, 'snake'],
  ['json', undefined, 'snake'],
];
const LANGUAGES = new Map(
  TABLE.flatMap(([extensions, comment, names, paths = names]) =>
    extensions.split(' ').map((extension) => [extension, { comment, names, paths }] as const),
  ),
);

export function habitsOf(file: string): { names: Habit; paths: Habit } {
  return LANGUAGES.get(extensionOf(file)) ?? { names: 'snake', paths: 'snake' };
}

/** The comment that may stand at line `at`, below `run`. Nothing for a format that has none. */
export function commentAt(
  file: string,
  lines: readonly string[],
  at: number,
  run: readonly string[],
): Comment | undefined {
  const extension = extensionOf(file);
  const language = LANGUAGES.get(extension);
  const above = lines.slice(0, at);
  if (!language) {
    if (/^#!.*\b(node|deno|bun)\b/.test(lines[0] ?? '')) return SLASHES;
    if (/^\s*[[{]/.test(lines[0] ?? '')) return undefined;
    if (!extension || path.basename(file) === 'CMakeLists.txt') return HASH;
    return [HASH, SLASHES].find(({ open }) => lines.some((line) => line.trimStart().startsWith(`${open} `)));
  }
  if (/^[jt]sx$/.test(extension) && isAmongElements(run, lines.slice(at))) return JSX;
  if (language.comment !== MARKUP) return language.comment;
  // A comment would show in a code fence, and would cut a table in two.
  if (/^m/.test(extension))
    return above.filter((line) => /^\s*(```|~~~)/.test(line)).length % 2 || /^\s*\|/.test(lines[at] ?? '')
      ? undefined
      : MARKUP;
  const element = above
    .join('')
    .match(/<\/?(script|style)\b/g)
    ?.at(-1);
  return element === '<script' ? SLASHES : element === '<style' ? STARS : MARKUP;
}

/** Between the children of a JSX element, `//` is text. */
function isAmongElements(run: readonly string[], below: readonly string[]): boolean {
  const last = run.findLast((line) => line.trim()) ?? '';
  return /[>}]\s*$/.test(last) && /^\s*(<|\{)/.test(below.find((line) => line.trim()) ?? '');
}

function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}
