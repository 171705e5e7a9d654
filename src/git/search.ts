import { spawn } from 'node:child_process';
import { LIMITS } from '../limits.js';

/* The read-only commands of a scan. Every plain run needs them, so they do without loading simple-git. */

export interface Listing {
  /** Relative to the folder, with `/`. */
  files: string[];
  /** Git's complaints about what it could not read. */
  complaints: string[];
}

const LIST_UNTRACKED = ['ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules/'];
/** Past this many, the pathspecs that leave files out cost more than git grep saves. */
const MOST_EXCLUDED = 50;
/** Below this many files, reading them is quicker than starting git grep. */
const FEWEST_FOR_GREP = 500;

/**
 * The files below `folder` that git does not ignore; nothing if git cannot say.
 * With `needles`, tracked files that hold none of them, in any encoding, may be left out.
 */
export async function searchWithGit(
  folder: string,
  needles?: readonly string[],
): Promise<(Listing & { total: number }) | undefined> {
  const untrackedListing = list(folder, LIST_UNTRACKED);
  const tracked = await listTracked(folder);
  if (!tracked) return undefined;
  const { all, special } = tracked;
  const worthGrep = needles && all.length >= FEWEST_FOR_GREP && special.length <= MOST_EXCLUDED;
  const hits = worthGrep ? await grep(folder, needles, special) : undefined;
  const untracked = await untrackedListing;
  if (!untracked) return undefined;
  return {
    files: [...new Set([...(hits ? [...hits.files, ...special] : all), ...untracked.files])],
    complaints: [...(hits?.complaints ?? []), ...untracked.complaints],
    total: all.length + untracked.files.length,
  };
}

/**
 * `special` files are those that git grep must not see: it would load a huge one whole,
 * and for one marked assume-unchanged or skip-worktree it would not look at the work tree.
 */
async function listTracked(folder: string): Promise<{ all: string[]; special: string[] } | undefined> {
  const all: string[] = [];
  const special: string[] = [];
  // Each record is "<flag> <path>\0", then indented lines of details.
  const outcome = await read(folder, ['ls-files', '-z', '-v', '--debug'], (field) => {
    const size = field.indexOf('  size: ');
    const start = size < 0 ? 0 : field.indexOf('\n', size) + 1;
    if (size >= 0 && Number.parseInt(field.slice(size + 8, size + 20), 10) > LIMITS.textBytes)
      special.push(all.at(-1) ?? '');
    if (start === field.length) return;
    // A slice would keep the whole chunk of output alive.
    const file = ` ${field.slice(start + 2)}`.slice(1);
    all.push(file);
    if (field[start] !== 'H' && field[start] !== 'M') special.push(file);
  });
  return outcome.code === 0 ? { all, special } : undefined;
}

/** Nothing where git lacks PCRE, the only way to search UTF-16. The flags overrule the user's settings and attributes. */
async function grep(folder: string, needles: readonly string[], excluded: string[]): Promise<Listing | undefined> {
  const bytesOf = (needle: string): string[] => [...Buffer.from(needle)].map((byte) => `\\x{${byte.toString(16)}}`);
  const pattern = needles.map((needle) => bytesOf(needle).join('\\x00{0,3}')).join('|');
  const flags = ['-z', '-l', '-a', '-P', '--no-color', '--no-textconv', '--no-recurse-submodules'];
  const pathspecs = excluded.map((file) => `:(exclude,literal)${file}`);
  return list(folder, ['-c', 'grep.fullName=false', 'grep', ...flags, '-e', pattern, '--', ...pathspecs], 1);
}

async function list(folder: string, args: string[], highestCode = 0): Promise<Listing | undefined> {
  const files: string[] = [];
  const { code, stderr } = await read(folder, args, (file) => file && files.push(file));
  return code >= 0 && code <= highestCode ? { files, complaints: stderr.split('\n').filter(Boolean) } : undefined;
}

/** Hands over the NUL-separated fields as they come. */
function read(
  cwd: string,
  args: string[],
  take: (field: string) => unknown,
): Promise<{ code: number; stderr: string }> {
  const { GIT_LITERAL_PATHSPECS, ...env } = process.env;
  return new Promise((resolve) => {
    const child = spawn('git', args, {
      cwd,
      env: { ...env, LC_ALL: 'C' },
      stdio: ['ignore', 'pipe', 'pipe'],
      windowsHide: true,
    });
    let rest = '';
    let stderr = '';
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => {
      const fields = (rest + chunk).split('\0');
      rest = fields.pop() ?? '';
      for (const field of fields) take(field);
    });
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      stderr += chunk;
    });
    child.on('error', () => resolve({ code: -1, stderr }));
    child.on('close', (code) => {
      take(rest);
      resolve({ code: code ?? -1, stderr });
    });
  });
}
