import yargs, { type Argv } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { JenyError } from '../errors.js';
import { regexProblem } from '../regex.js';
import { didYouMean } from '../wording.js';
import { type Arguments, type Command, nameOf } from './command.js';
import { COMMANDS } from './commands/index.js';
import { FLAGS, SPECIAL_FLAGS } from './flags.js';

export interface Parsed {
  /** Absent for a bare `jeny`. */
  command?: Command;
  args: Arguments;
}

const LONG_FLAGS = [...Object.keys(FLAGS), 'help', 'version'];
const SHORT_FLAGS = ['h', 'v', ...Object.values(FLAGS).flatMap((flag) => ('alias' in flag ? [flag.alias] : []))];
const NEGATED_FLAGS = ['edit', 'git', 'stash', 'commit', 'run', 'record'].map((name) => `no-${name}`);

/** Knows the flags. The commands are left to help.ts, since yargs lays out a command's help on every run of it. */
export function flagParser(): Argv {
  return yargs()
    .scriptName('jeny')
    .locale('en')
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'greedy-arrays': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .options(FLAGS)
    .version(manifest.version)
    .alias('version', 'v')
    .exitProcess(false);
}

/** Nothing when yargs has answered by itself, with help, the version or completions. */
export async function parseArguments(typed: readonly string[]): Promise<Parsed | undefined> {
  const end = typed.includes('--') ? typed.indexOf('--') : typed.length;
  // The gem takes -dname:hello.
  const words = typed
    .slice(0, end)
    .flatMap((word) => (/^-[dfm][^=]/.test(word) ? [word.slice(0, 2), word.slice(2)] : word));
  if (
    ['help', 'completion', '--get-yargs-completions'].includes(words[0] ?? '') ||
    words.includes('--help') ||
    words.includes('-h')
  ) {
    return void (await (await import('./help.js')).answer(words));
  }
  const argv = await flagParser()
    .help(false)
    .strictOptions()
    .fail((message, error) => {
      throw usageError(words, message ?? error.message);
    })
    .parseAsync(words);
  if (argv.version) return undefined;

  const [word, ...operands] = [...argv._.map(String), ...typed.slice(end + 1)];
  const args: Arguments = { ...(argv as Partial<Arguments>), operands };
  if (word === undefined) return { args };
  const command = COMMANDS.find((candidate) => word === nameOf(candidate) || candidate.aliases?.includes(word));
  if (!command) {
    const hint = didYouMean(word, [...COMMANDS.map(nameOf), 'completion']) || ' "jeny --help" lists the commands.';
    throw new JenyError('usage', `There is no command "${word}".${hint}`);
  }
  const problem = problemWith(command, args);
  if (problem) throw new JenyError('usage', problem);
  return { command, args };
}

function problemWith(command: Command, args: Arguments): string | undefined {
  const [name, ...slots] = command.usage.split(' ');
  const usage = `Usage: jeny ${command.usage}`;
  const absent = slots.find((slot, index) => slot.startsWith('<') && !args.operands[index]);
  if (absent) return `${absent} is missing. ${usage}`;
  const surplus = command.usage.endsWith('..]') ? undefined : args.operands[slots.length];
  if (surplus !== undefined)
    return `Unexpected "${surplus}". ${/[:=]/.test(surplus) ? 'Each value needs its own -d.' : usage}`;
  const misplaced = SPECIAL_FLAGS.find((flag) => args[flag] !== undefined && !command.flags.includes(flag));
  if (misplaced) return `${name} takes no --${misplaced}. "jeny ${name} --help" shows what it takes.`;
  if (args.force && args['skip-existing']) return '--force and --skip-existing contradict each other. Give one.';
  if (args.message?.trim() === '') return '--message needs some text.';
  const problem = args['edit-if'] === undefined ? undefined : regexProblem(args['edit-if']);
  return problem && `--edit-if: ${problem}.`;
}

function usageError(words: string[], message: string): JenyError {
  const flags = words.flatMap((word) => /^--?[^-=][^=]*/.exec(word)?.[0] ?? []);
  const isKnown = (flag: string): boolean =>
    flag.startsWith('--')
      ? LONG_FLAGS.includes(flag.replace(/^--(no-)?/, ''))
      : [...flag.slice(1)].every((letter) => SHORT_FLAGS.includes(letter));
  const stray = message.startsWith('Unknown argument') && flags.find((flag) => !isKnown(flag));
  if (!stray) return new JenyError('usage', `${message.replace(/\s*\n\s*/g, ' ')}. "jeny --help" shows the usage.`);
  const hint = didYouMean(stray.replace(/^-+/, ''), [...LONG_FLAGS, ...NEGATED_FLAGS], '--');
  return new JenyError(
    'usage',
    `There is no option ${stray}.${hint || ' A value is given as -d key:value; "jeny --help" lists the options.'}`,
  );
}
