import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { LIMITS } from '../limits.js';
import { statOf } from '../paths.js';
import { environmentForGit } from './work-tree.js';

/* The read-only commands of a scan. Every plain run needs them, so they do without loading simple-git. */

export interface Listing {
  /** Relative to the folder, with `/`. */
  files: string[];
  /** What git could not read, in its words. */
  complaints: string[];
}

/** Prints "? path\0" for each untracked file, then "H path\0" and indented lines of details for each tracked one. */
const LIST = [
  'ls-files',
  '-z',
  '-v',
  '--debug',
  '--cached',
  '--others',
  '--exclude-standard',
  '--exclude=node_modules/',
];
/** A flag other than H, or a size of eight digits. */
const MAY_BE_SPECIAL = /^[^H]|\n[^H ]|size: \d{8}/;
/** Past this many, the pathspecs that leave files out cost more than git grep saves. */
const MOST_EXCLUDED = 50;
/** Git waits for ever on a .gitignore that is a named pipe. */
const PATIENCE = 10_000;

/**
 * The files below `folder` that git does not ignore; nothing if git cannot say, or knows of none.
 * With `needles`, tracked files that hold none of them, in any encoding, may be left out.
 */
export async function searchWithGit(folder: string, needles?: readonly string[]): Promise<Listing | undefined> {
  // Nearly always nothing has to be kept from git grep, so it starts at once and is called off if need be.
  let search = needles && grep(folder, needles, []);
  const {
    status,
    stdout: output,
    stderr,
  } = spawnSync('git', LIST, { ...optionsFor(folder), maxBuffer: Infinity, timeout: PATIENCE });
  if (status !== 0 || output.length === 0) return void search?.cancel();
  const complaints = linesOf(stderr);
  const untracked: string[] = [];
  let at = 0;
  for (let end = output.indexOf(0); output[at] === '?'.charCodeAt(0) && end > 0; end = output.indexOf(0, at)) {
    untracked.push(output.toString('utf8', at + 2, end));
    at = end + 1;
  }
  const records = output.subarray(at);
  const special = specialIn(records);
  if (needles && special.length > 0) {
    search?.cancel();
    search = special.length <= MOST_EXCLUDED ? grep(folder, needles, special) : undefined;
  }
  const hits = await search?.hits;
  if (hits)
    return { files: [...hits.files, ...special, ...untracked], complaints: [...complaints, ...hits.complaints] };
  return { files: [...Array.from(trackedIn(records), ({ file }) => file), ...untracked], complaints };
}

/**
 * The files that git grep must not see: it would load a huge one whole,
 * and for one marked assume-unchanged or skip-worktree it would not look at the work tree.
 */
function specialIn(records: Buffer): string[] {
  if (!MAY_BE_SPECIAL.test(records.toString('latin1'))) return [];
  const special: string[] = [];
  for (const { file, flag, size } of trackedIn(records))
    if (!'HM'.includes(flag) || size > LIMITS.textBytes) special.push(file);
  return special;
}

function* trackedIn(records: Buffer): Generator<{ file: string; flag: string; size: number }> {
  for (let at = 0; at < records.length; ) {
    const end = records.indexOf(0, at);
    const size = records.indexOf('size: ', end);
    if (end < 0 || size < 0) return;
    const next = records.indexOf(10, size) + 1 || records.length;
    const record = records.toString('utf8', at, end);
    yield {
      file: record.slice(2),
      flag: record.charAt(0),
      size: Number.parseInt(records.toString('latin1', size + 6, next), 10),
    };
    at = next;
  }
}

/** No hits where git lacks PCRE, its only way to search UTF-16. The flags overrule the user's settings and attributes. */
function grep(
  folder: string,
  needles: readonly string[],
  excluded: string[],
): { hits: Promise<Listing | undefined>; cancel(): void } {
  const bytesOf = (needle: string): string[] => [...Buffer.from(needle)].map((byte) => `\\x{${byte.toString(16)}}`);
  const pattern = needles.map((needle) => bytesOf(needle).join('\\x00{0,3}')).join('|');
  const flags = ['-z', '-l', '-a', '-P', '--no-color', '--no-textconv', '--no-recurse-submodules'];
  const pathspecs = excluded.map((file) => `:(exclude,literal)${file}`);
  const args = ['-c', 'grep.fullName=false', 'grep', ...flags, '-e', pattern, '--', ...pathspecs];
  const child = spawn('git', args, { ...optionsFor(folder), stdio: ['ignore', 'pipe', 'pipe'] });
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  const hits = new Promise<Listing | undefined>((resolve) => {
    child.on('error', () => resolve(undefined));
    child.on('close', (code) => {
      const files = Buffer.concat(stdout).toString().split('\0').slice(0, -1);
      resolve(code === 0 || code === 1 ? { files, complaints: linesOf(Buffer.concat(stderr)) } : undefined);
    });
  });
  return { hits, cancel: () => child.kill() };
}

function optionsFor(cwd: string): { cwd: string; env: NodeJS.ProcessEnv; windowsHide: true } {
  return { cwd, env: { ...environmentForGit(), LC_ALL: 'C' }, windowsHide: true };
}

function linesOf(output: Buffer): string[] {
  return output.toString().split('\n').filter(Boolean);
}

export function isIgnored(folder: string): boolean {
  return (
    spawnSync('git', ['check-ignore', '--quiet', '--no-index', '.'], { ...optionsFor(folder), timeout: PATIENCE })
      .status === 0
  );
}

/** In a repository of under some 500 files, reading them all is quicker than starting git grep. */
export function isWorthGrep(workTree: string): boolean {
  return (statOf(path.join(workTree, '.git', 'index'))?.size ?? Infinity) > 50_000;
}
