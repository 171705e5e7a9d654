import { readdirSync, readFileSync } from 'node:fs';
import { execa, type Options } from 'execa';
import { shellWord } from '../template/modifiers.js';

/* The one place that knows which shell runs a command, and how it quotes. */

const IS_WINDOWS = process.platform === 'win32';
/** Well under the longest command line. */
const ARGUMENT_BYTES = IS_WINDOWS ? 6000 : 100_000;

export interface RunOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  output: 'inherit' | 'stderr' | 'ignore';
  interrupt?: AbortSignal;
}

/** Runs the user's command line. `args` follow it as plain words. Gives what went wrong, if anything did. */
export function runShell(line: string, args: readonly string[], options: RunOptions): Promise<string | undefined> {
  if (!IS_WINDOWS)
    return runProgram('sh', ['-c', args.length > 0 ? `${line.trimEnd()} "$@"` : line, 'sh', ...args], options);
  const names = args.map((_, index) => `JENY_ARGUMENT_${index}`);
  const env = {
    ...(options.env ?? process.env),
    ...Object.fromEntries(names.map((name, index) => [name, args[index]])),
  };
  const whole = [line, ...names.map((name) => referenceTo(name, ''))].join(' ');
  return runProgram(
    'cmd.exe',
    ['/d', '/v:on', '/s', '/c', `"${whole}"`],
    { ...options, env },
    { windowsVerbatimArguments: true },
  );
}

export async function runProgram(
  program: string,
  args: readonly string[],
  options: RunOptions,
  more: Options = {},
): Promise<string | undefined> {
  const { cwd, env = process.env, output, interrupt } = options;
  const stdio: Options['stdio'] =
    output === 'ignore'
      ? ['ignore', 'ignore', 'pipe']
      : [process.stdin.isTTY ? 'inherit' : 'ignore', output === 'stderr' ? 2 : 'inherit', 'inherit'];
  const child = execa(program, args, { cwd, env, extendEnv: false, stdio, reject: false, cleanup: false, ...more });
  const stop = (): void => {
    const descendants = child.pid ? descendantsOf(child.pid) : [];
    child.kill();
    for (const pid of descendants) signalQuietly(pid);
  };
  interrupt?.addEventListener('abort', stop);
  const result = await child;
  interrupt?.removeEventListener('abort', stop);
  if (!result.failed) return undefined;
  if (result.exitCode === undefined) return result.signal ?? result.originalMessage;
  return [`exit code ${result.exitCode}`, result.stderr].filter(Boolean).join(': ');
}

/** Splits files into as few command lines as will hold them. */
export function inBatches(files: readonly string[]): string[][] {
  const batches: string[][] = [];
  let room = 0;
  for (const file of files) {
    room -= Buffer.byteLength(file) + 1;
    if (room < 0) {
      batches.push([]);
      room = ARGUMENT_BYTES - Buffer.byteLength(file);
    }
    batches.at(-1)?.push(file);
  }
  return batches;
}

export function quoteProgram(file: string): string {
  return IS_WINDOWS ? `"${file}"` : shellWord(file);
}

/**
 * How to write an environment variable after `before` so that it gives exactly its value. The shell never
 * parses a value that arrives this way. Nothing inside a quoted here-document, where no variable expands.
 */
export function referenceTo(name: string, before: string): string | undefined {
  if (IS_WINDOWS) return before.split('"').length % 2 ? `"!${name}!"` : `!${name}!`;
  const reference = `\${${name}}`;
  const context = contextAfter(before);
  if (context === 'verbatim') return undefined;
  return context === '"' ? reference : context === "'" ? `'"${reference}"'` : `"${reference}"`;
}

function contextAfter(script: string): string | undefined {
  const open: string[] = [];
  for (let at = 0; at < script.length; at++) {
    const [sign = '', inner] = [script[at], open.at(-1)];
    if (inner === "'") {
      if (sign === "'") open.pop();
    } else if (sign === '\\') at++;
    else if (script.startsWith('$(', at)) open.push(script[++at] ?? '');
    else if (sign === '"' || sign === '`') inner === sign ? open.pop() : open.push(sign);
    else if (inner === '"') continue;
    else if (sign === "'" || sign === '(') open.push(sign);
    else if (sign === ')' && inner === '(') open.pop();
    else if (sign === '#' && /^\s?$/.test(script[at - 1] ?? '')) at = script.indexOf('\n', at) >>> 0;
    else if (sign === '<') {
      const [head, quote, word] = /^<<-?\s*(['"\\]?)(\w+).*\n/.exec(script.slice(at)) ?? [];
      if (!head) continue;
      const end = new RegExp(`^\\t*${word}\\n`, 'm').exec(script.slice(at + head.length));
      if (!end) return quote ? 'verbatim' : '"';
      at += head.length + end.index + end[0].length - 1;
    }
  }
  return open.at(-1);
}

/** A shell does not pass a signal on to what it started. Only Linux tells who that is. */
function descendantsOf(pid: number): number[] {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.map(Number).flatMap((child) => [child, ...descendantsOf(child)]);
  } catch {
    return [];
  }
}

function signalQuietly(pid: number): void {
  try {
    process.kill(pid);
  } catch {
    // It ended by itself.
  }
}
