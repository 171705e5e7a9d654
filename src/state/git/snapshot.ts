import { copyFileSync, existsSync, rmSync, statSync, utimesSync } from 'node:fs';
import { fieldsOf, git, nulTerminated, treeChangesOf } from '../../git/git.js';
import type { Repository } from './repository.js';

export interface Entry {
  mode: string;
  blob: string;
}

export interface FileState {
  head?: Entry;
  index?: Entry;
  isUnmerged?: boolean;
  /** The `update-index` flag that hides the work tree's version from git. */
  flag?: string;
}

/** HEAD and the index at one moment. */
export interface Snapshot {
  head?: string;
  /** Every path whose index entry differs from HEAD's. */
  staged: Set<string>;
  /** Knows the files that were asked about. */
  stateOf(file: string): FileState;
}

/** Past this many, matching pathspecs is slower than listing everything. */
const MOST_PATHSPECS = 100;

/** Copies the index to `copy` and reads that, so that what is staged later can neither confuse nor enter the commit. */
export async function takeSnapshot(
  { root, indexFile, head }: Repository,
  files: string[],
  copy: string,
): Promise<Snapshot> {
  rmSync(copy, { force: true });
  if (existsSync(indexFile)) {
    // Git compares the index's time with its entries' to know which of them to distrust.
    const { atime, mtime } = statSync(indexFile);
    copyFileSync(indexFile, copy);
    utimesSync(copy, atime, mtime);
  }
  const env = { ...process.env, GIT_INDEX_FILE: copy };
  const pathspecs = head && files.length <= MOST_PATHSPECS ? files : [];
  const [listing, differences] = await Promise.all([
    git(root, ['--literal-pathspecs', 'ls-files', '-z', '-v', '--stage', '--', ...pathspecs], { env }),
    head &&
      git(root, ['diff-index', '--cached', '--raw', '-z', '--no-renames', '--ignore-submodules=none', head, '--'], {
        env,
      }),
  ]);

  const states = new Map<string, FileState>();
  for (const field of fieldsOf(listing)) {
    const tab = field.indexOf('\t');
    const [tag = '', mode = '', blob = '', stage] = field.slice(0, tab).split(' ');
    const flag = /s/i.test(tag) ? '--skip-worktree' : tag === 'h' ? '--assume-unchanged' : undefined;
    const index = { mode, blob };
    states.set(field.slice(tab + 1), { index, head: head ? index : undefined, isUnmerged: stage !== '0', flag });
  }
  const changes = differences ? treeChangesOf(differences) : [];
  for (const { file, oldMode, oldBlob } of changes) {
    states.set(file, { ...states.get(file), head: Number(oldMode) ? { mode: oldMode, blob: oldBlob } : undefined });
  }
  const staged = new Set(head ? changes.map(({ file }) => file) : states.keys());
  return { head, staged, stateOf: (file) => states.get(file) ?? {} };
}

export async function ignoredAmong(root: string, files: string[]): Promise<Set<string>> {
  if (files.length === 0) return new Set();
  // The ./ keeps a leading colon from being read as pathspec magic.
  const input = nulTerminated(files.map((file) => `./${file}`));
  const { GIT_LITERAL_PATHSPECS, ...env } = process.env;
  const result = await git(root, ['check-ignore', '--no-index', '-z', '--stdin'], {
    input,
    env,
    accept: (code) => code === 1,
  });
  return new Set(fieldsOf(result).map((file) => file.slice(2)));
}

/** Every path with uncommitted work, and whether git tracks it. */
export async function dirtyFiles(root: string): Promise<Map<string, 'tracked' | 'untracked'>> {
  const args = [
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--untracked-files=all',
    '--no-renames',
    '--ignore-submodules=all',
  ];
  const files = fieldsOf(await git(root, args)).filter((field) => !field.endsWith('/'));
  return new Map(files.map((field) => [field.slice(3), /^(\?\?|A.|.A)/.test(field) ? 'untracked' : 'tracked']));
}
