import type { Argv, FallbackCompletionFunction } from 'yargs';
import type { Context } from '../context.js';
import { Notices, silentHost } from '../host.js';
import { withContext } from '../session.js';

const snippetNames = async (context: Context): Promise<{ name: string }[]> =>
  (await import('../snippets/list.js')).listSnippets([], context);
const scaffoldNames = async (context: Context): Promise<{ name: string }[]> =>
  (await import('../scaffold/sources.js')).knownScaffolds(context);

const NAMES_AFTER = new Map([
  ...['s', 'snippet', 'snippets', 'remove'].map((command) => [command, snippetNames] as const),
  ...['g', 'generate', 'info'].map((command) => [command, scaffoldNames] as const),
]);

/** `jeny completion` prints a script, which asks jeny for commands, flags and names. */
export function addCompletion(parser: Argv): void {
  const complete: FallbackCompletionFunction = (current, argv, usual, done) => {
    const [command = '', ...operands] = (argv._ as unknown[])
      .map(String)
      .filter((word, index) => index > 0 || !/(^|[/\\])jeny(\.\w+)?$/.test(word));
    const namesOf = NAMES_AFTER.get(command);
    if (current.startsWith('-') || operands.length === 0) return usual();
    // Offering nothing lets the shell complete a path.
    if (!namesOf || operands.length > 1) return namesOf ? done([]) : usual();
    const setup = { cwd: process.cwd(), options: {}, instances: [], host: silentHost(), notices: new Notices() };
    withContext(setup, namesOf).then(
      (found) =>
        done(
          found
            .map(({ name }) => name)
            .filter((name) => name.startsWith(current) && /^[\p{L}\p{M}\p{N}_./-]+$/u.test(name)),
        ),
      () => done([]),
    );
  };
  parser.command('completion', 'Print a completion script for bash or zsh').completion('completion', complete);
}
