import yargs, { type Argv } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { JenyError } from '../errors.js';
import { regexProblem } from '../regex.js';
import { didYouMean } from '../wording.js';
import { type Arguments, type Command, nameOf } from './command.js';
import { COMMANDS } from './commands/index.js';
import { FLAGS, type FlagName, GENERAL_FLAGS, SPECIAL_FLAGS } from './flags.js';

export interface Parsed {
  /** Absent for a bare `jeny`. */
  command?: Command;
  args: Arguments;
  help(): Promise<string>;
}

const FLAG_NAMES = Object.keys(FLAGS) as FlagName[];
const SHORT_FLAGS = ['h', 'v', ...Object.values(FLAGS).flatMap((flag) => ('alias' in flag ? [flag.alias] : []))];

/** Nothing when yargs has answered by itself, with help, the version or completions. */
export async function parseArguments(typed: readonly string[]): Promise<Parsed | undefined> {
  const end = typed.includes('--') ? typed.indexOf('--') : typed.length;
  // The gem takes -dname:hello.
  const words = typed
    .slice(0, end)
    .flatMap((word) => (/^-[dfm][^=]/.test(word) ? [word.slice(0, 2), word.slice(2)] : word));
  const isCompleting = words[0] === '--get-yargs-completions';
  // yargs takes a last word "help" for a call for help, but a snippet or a folder may be called that.
  const wantsHelp = isCompleting || words[0] === 'help' || words.includes('--help') || words.includes('-h');
  if (words[0] === 'help') words.push(words.shift() ?? '');

  const parser: Argv = yargs()
    .scriptName('jeny')
    .locale('en')
    .usage('$0 [options] <command>')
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
    .strictOptions()
    .exitProcess(false)
    .wrap(Math.min(process.stdout.columns || 100, 110))
    .fail((message, error) => {
      throw error instanceof JenyError ? error : usageError(words, message ?? error.message);
    });
  if (wantsHelp) parser.help().alias('help', 'h');
  else parser.help(false);
  if (isCompleting || words.includes('completion') || wantsHelp)
    (await import('./completion.js')).addCompletion(parser);

  for (const command of COMMANDS) {
    parser.command(
      [command.usage.replaceAll('<', '[').replaceAll('>', ']'), ...(command.aliases ?? [])],
      command.summary,
      (inner) => describe(command, inner),
    );
  }
  for (const [line, purpose] of COMMANDS.slice(0, 2).flatMap(({ examples }) => examples.slice(0, 2)))
    parser.example(line, purpose);
  const argv = await parser.parseAsync(words);
  if (wantsHelp || argv.version || argv._[0] === 'completion') return undefined;

  const [word, ...extra] = argv._.map(String);
  const command = COMMANDS.find((candidate) => word === nameOf(candidate) || candidate.aliases?.includes(word ?? ''));
  if (word !== undefined && !command) {
    const hint = didYouMean(word, [...COMMANDS.map(nameOf), 'completion']) || ' "jeny --help" lists the commands.';
    throw new JenyError('usage', `There is no command "${word}".${hint}`);
  }
  const operands = [
    ...slotsOf(command).flatMap(({ name }) => [argv[name] ?? []].flat().map(String)),
    ...extra,
    ...typed.slice(end + 1),
  ];
  const args: Arguments = { ...(argv as Partial<Arguments>), operands };
  if (command) check(command, args, words);
  return { command, args, help: () => parser.help().alias('help', 'h').getHelp() };
}

function describe(command: Command, parser: Argv): void {
  const shown = [...GENERAL_FLAGS, ...command.flags];
  for (const name of FLAG_NAMES) if (!shown.includes(name)) parser.hide(name);
  parser.usage(`$0 ${command.usage}\n\n${command.summary}`).options(command.ownFlags ?? {});
  for (const { name } of slotsOf(command)) parser.positional(name, { type: 'string' }).hide(name);
  for (const [line, purpose] of command.examples) parser.example(line, purpose);
}

function slotsOf(command?: Command): { name: string; isRequired: boolean; isList: boolean }[] {
  const slots = [...(command?.usage ?? '').matchAll(/([<[])([\w-]+)(\.\.)?/g)];
  return slots.map(([, bracket, name = '', dots]) => ({ name, isRequired: bracket === '<', isList: Boolean(dots) }));
}

function check(command: Command, args: Arguments, words: string[]): void {
  const fail = (problem: string): never => {
    throw new JenyError('usage', problem);
  };
  const slots = slotsOf(command);
  const usage = `Usage: jeny ${command.usage}`;
  // yargs would also take an operand's name for a flag.
  const asFlag = slots.find(({ name }) => words.some((word) => word.split('=')[0] === `--${name}`));
  if (asFlag) fail(`There is no option --${asFlag.name}. For a value, write -d ${asFlag.name}:VALUE`);
  const absent = slots.find(({ isRequired }, index) => isRequired && !args.operands[index]);
  if (absent) fail(`<${absent.name}> is missing. ${usage}`);
  const surplus = slots.at(-1)?.isList ? undefined : args.operands[slots.length];
  if (surplus !== undefined)
    fail(`Unexpected "${surplus}". ${/[:=]/.test(surplus) ? 'Each value needs its own -d.' : usage}`);
  const misplaced = SPECIAL_FLAGS.find((name) => args[name] !== undefined && !command.flags.includes(name));
  if (misplaced)
    fail(`${nameOf(command)} takes no --${misplaced}. "jeny ${nameOf(command)} --help" shows what it takes.`);
  if (args.force && args['skip-existing']) fail('--force and --skip-existing contradict each other. Give one.');
  if (args.message?.trim() === '') fail('--message needs some text.');
  const problem = args['edit-if'] !== undefined && regexProblem(args['edit-if']);
  if (problem) fail(`--edit-if: ${problem}.`);
}

function usageError(words: string[], message: string): JenyError {
  const known = [...FLAG_NAMES, 'help', 'version'];
  const flags = words.flatMap((word) => /^--?[^-=][^=]*/.exec(word)?.[0] ?? []);
  const isKnown = (flag: string): boolean =>
    flag.startsWith('--')
      ? known.includes(flag.replace(/^--(no-)?/, ''))
      : [...flag.slice(1)].every((letter) => SHORT_FLAGS.includes(letter));
  const stray = message.startsWith('Unknown argument') && flags.find((flag) => !isKnown(flag));
  if (!stray) return new JenyError('usage', `${message.replace(/\s*\n\s*/g, ' ')}. "jeny --help" shows the usage.`);
  const negated = ['edit', 'git', 'stash', 'commit', 'run', 'record'].map((name) => `no-${name}`);
  const hint = didYouMean(
    stray.replace(/^-+/, ''),
    [...known, ...negated, 'scaffold'].filter((name) => `--${name}` !== stray),
    '--',
  );
  return new JenyError(
    'usage',
    `There is no option ${stray}.${hint || ' "jeny --help" lists the options; a value is given as -d key:value.'}`,
  );
}
