import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Context } from '../context.js';
import { JenyError, messageOf } from '../errors.js';
import type { Change } from '../plan/plan.js';
import type { StateManager } from '../types.js';
import { isRecord } from '../values/read.js';
import { didYouMean } from '../wording.js';
import type { Write } from './transaction.js';

/** The git manager also decides which version of each file is written before the commit. */
export interface Manager extends StateManager {
  hasCommitted?: boolean;
  setAside?(changes: Change[]): Promise<{ writes: Write[]; formattable: string[] }>;
}

const STEPS = ['stash', 'commit', 'reset', 'unstash'] as const;
const BUILT_IN = ['none', 'git'] as const;

/** The flags win over the config, which wins over the environment. */
export async function chooseManager({ options, config }: Context): Promise<'none' | 'git' | StateManager> {
  if (options.git !== undefined) return options.git ? 'git' : 'none';
  const choice = config.stateManager ?? 'none';
  const { folder, place } = config.originOf('stateManager');
  const fail = (problem: string, cause?: unknown): never => {
    throw new JenyError('config', `${place(['stateManager'])}: ${problem}`, { cause });
  };
  if (choice === 'none' || choice === 'git') return choice;
  if (typeof choice === 'string' && (!/[./\\]/.test(choice) || place([]) === 'JENY_STATE_MANAGER')) {
    fail(
      `there is no state manager "${choice}".${didYouMean(choice, BUILT_IN)} Use none or git; a config may also name a module, as in ./manager.mjs.`,
    );
  }
  const manager =
    typeof choice === 'string'
      ? await importFrom(folder, choice).catch((error) =>
          fail(`cannot load ${choice}: ${messageOf(error).split('\n')[0]}`, error),
        )
      : choice;
  const missing = STEPS.filter((step) => !isRecord(manager) || typeof manager[step] !== 'function');
  if (missing.length > 0)
    fail(`the state manager lacks ${missing.join(', ')}. Give it all four functions: ${STEPS.join(', ')}.`);
  return explaining(manager as StateManager);
}

async function importFrom(folder: string, specifier: string): Promise<unknown> {
  const { resolve } = createRequire(path.join(folder, 'jeny.config.js'));
  const module = await import(
    pathToFileURL(resolve(specifier.startsWith('@') ? specifier : path.resolve(folder, specifier))).href
  );
  return module.default ?? module;
}

/** Names the step in whatever a user's manager throws. */
function explaining(manager: StateManager): StateManager {
  const run = async (step: string, work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      throw new JenyError('state', `The state manager's ${step} failed: ${messageOf(error)}`, { cause: error });
    }
  };
  return {
    stash: (state) => run('stash', () => manager.stash(state)),
    commit: (changed, state) => run('commit', () => manager.commit([...changed], state)),
    reset: (changed, state) => run('reset', () => manager.reset([...changed], state)),
    unstash: (state) => run('unstash', () => manager.unstash(state)),
  };
}
