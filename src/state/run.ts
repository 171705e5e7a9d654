import { once } from 'node:events';
import type { Context } from '../context.js';
import { JenyError, messageOf, toJenyError } from '../errors.js';
import { isSame, readContent } from '../plan/content.js';
import { type Change, isWrite, type Job, type Plan, type Step, type StepScope } from '../plan/plan.js';
import { isSecret, MASK } from '../values/secrets.js';
import { withoutCredentials } from '../wording.js';
import type { Repository } from './git/repository.js';
import { Journal } from './journal.js';
import { acquireLock, type Lock } from './lock.js';
import { chooseManager, type Manager } from './manager.js';
import { lockRootsFor, recoverWithin } from './recover.js';
import { rollBack } from './rollback.js';
import { Transaction } from './transaction.js';

export type Outcome = Pick<Plan, 'changes' | 'clashes'> &
  Pick<Job, 'outro'> & {
    /** The subject of the commit, if git made one. */ commit?: string;
  };

/** The one way from a job to the disk: lock, recover, plan, then all of it or none of it. */
export async function runJob(job: Job, context: Context): Promise<Outcome> {
  const { options, notices, host } = context;
  const choice = await chooseManager(context);
  const roots = lockRootsFor(job.roots);
  const lock = options.dryRun ? undefined : await acquireLock(roots, host);
  try {
    await recoverWithin(roots, context);
    const plan = await job.plan(Boolean(job.before?.length));
    const steps = stepsOf(job);
    const repository =
      choice === 'git' ? await (await import('./git/repository.js')).repositoryFor(job, plan, context) : undefined;
    const custom = typeof choice === 'object' ? choice : undefined;
    if (lock && (steps.length > 0 || plan.changes.some(isWrite))) {
      return await host.protect((interrupt) =>
        transact({ job, plan, context, lock, roots, interrupt }, repository, custom),
      );
    }
    for (const { description } of steps) notices.note(`Would run: ${description}`);
    if (steps.some((step) => step.isCommand))
      notices.note('A dry run cannot see past commands: the real run may change more.');
    notices.adopt(plan.notices);
    return { ...plan, outro: lock && job.outro };
  } finally {
    lock?.release();
  }
}

interface Run {
  job: Job;
  plan: Plan;
  context: Context;
  lock: Lock;
  roots: string[];
  interrupt: AbortSignal;
}

async function transact(run: Run, repository: Repository | undefined, custom: Manager | undefined): Promise<Outcome> {
  const { job, context, lock, interrupt } = run;
  const { options, config } = context;
  const journal = Journal.begin(lock.id, run.roots, context.cwd);
  const transaction = new Transaction(journal, context, interrupt);
  const changes = new Map<string, Change>();
  const changed = (): string[] => [...changes.values()].filter(isFileWrite).map((change) => change.path);
  const scope: StepScope = {
    interrupt,
    env: lock.env,
    commitMessage: commitMessage(job, context),
    claim: (folder) => transaction.claim(folder),
    onSpawn: (pid) => transaction.noteProcess(pid),
    wrote: (file) => transaction.touched.has(file),
    async write(more) {
      for (const change of more) changes.set(change.path, combined(changes.get(change.path), change));
      await transaction.write(more.filter(isWrite));
    },
  };
  const state = {};
  const stashes = options.stash ?? config.stash ?? true;
  const commits = (options.commit ?? config.commit ?? true) && run.plan.clashes.length === 0;
  let manager = custom;
  let owesUnstash = false;
  let ranCommands = false;
  let isSettled = false;
  // A step of the user's may wait for ever, and cannot be stopped.
  const interruptibly = (work: unknown): unknown => (custom ? Promise.race([work, once(interrupt, 'abort')]) : work);
  const runSteps = async (steps: Step[] = []): Promise<void> => {
    for (const step of steps) {
      await transaction.checkpoint();
      ranCommands ||= step.isCommand;
      await step.run(scope);
    }
  };

  try {
    if (repository && commits) {
      const { GitManager } = await import('./git/manager.js');
      manager = new GitManager({ repository, context, transaction, scope, job, stashes });
    }
    owesUnstash = stashes || manager !== custom;
    if (owesUnstash && custom) journal.append([{ type: 'stash' }]);
    if (owesUnstash) await interruptibly(manager?.stash(state));
    if (stepsOf(job).some((step) => step.isCommand)) for (const root of job.roots) transaction.claim(root);
    await runSteps(job.before);
    const isStale = Boolean(job.before?.length) || (custom !== undefined && run.plan.changes.some(hasMoved));
    const plan = isStale ? await job.plan(false) : run.plan;
    for (const change of plan.changes)
      if (!changes.has(change.path) || isFileWrite(change)) changes.set(change.path, change);

    const planned = plan.changes.filter(isWrite);
    const { writes, formattable } = (await manager?.setAside?.(planned)) ?? { writes: planned, formattable: changed() };
    await transaction.write(writes);
    if (config.format && !job.unformatted)
      await (await import('./format.js')).format(config.format, formattable, transaction, scope, context);
    await runSteps(job.after);
    await transaction.checkpoint();

    if (commits) await interruptibly(manager?.commit(changed(), state));
    await transaction.checkpoint();
    const unstashes = owesUnstash;
    owesUnstash = false;
    // A user's unstash may have done half its work, which a rollback would write over.
    isSettled = custom !== undefined;
    if (unstashes) await manager?.unstash(state);
    journal.close();
    context.notices.adopt(plan.notices);
    if (plan.clashes.length > 0 && (repository || custom))
      context.notices.note('Nothing was committed, because of the conflicts.');
    return {
      changes: [...changes.values()],
      clashes: plan.clashes,
      outro: job.outro,
      commit: manager?.hasCommitted ? scope.commitMessage.split('\n')[0] : undefined,
    };
  } catch (thrown) {
    if (isSettled) {
      journal.close();
      throw new JenyError(
        'state',
        `${messageOf(thrown)}\nThe run is complete otherwise, and stays. Bring your stashed work back by hand.`,
        { cause: thrown },
      );
    }
    const error = interrupt.aborted ? new JenyError('interrupted', 'Interrupted.') : toJenyError(thrown);
    const warn = (failure: unknown): void => context.notices.warn(messageOf(failure));
    await (async () => manager?.reset(changed(), state))().catch(warn);
    try {
      rollBack(journal, context, transaction.touched);
    } catch (failure) {
      throw new JenyError('state', `${error.message}\n${messageOf(failure)}`, { cause: thrown });
    }
    if (owesUnstash) await (async () => manager?.unstash(state))().catch(warn);
    journal.close();
    const limit = ranCommands
      ? '; what the commands did beyond them, in a folder that existed before or elsewhere, cannot be taken back'
      : '';
    const outcome =
      transaction.touched.size > 0 || ranCommands
        ? `The files that jeny wrote are put back${limit}.`
        : 'Nothing was changed.';
    throw new JenyError(error.code, `${error.message}\n${outcome}`, { cause: thrown });
  }
}

function commitMessage({ secrets = new Map() }: Job, { options }: Context): string {
  const words = (options.args ?? []).map((arg) => {
    const [prefix, key] = /^(?:--data=|-d=?)?([^:=]+)[:=]/.exec(arg) ?? [];
    return key && isSecret(key.trim().split('.'), secrets) ? `${prefix}${MASK}` : withoutCredentials(arg);
  });
  return options.message ?? ['jeny', ...words].join(' ');
}

function stepsOf({ before = [], after = [] }: Job): Step[] {
  return [...before, ...after];
}

function isFileWrite(change: Change): boolean {
  return isWrite(change) && (change.after ?? change.before)?.kind !== 'folder';
}

/** A user's `stash` may well change the files that were planned on. */
function hasMoved(change: Change): boolean {
  return !isSame(readContent(change.path), change.before);
}

/** Two changes to one path, told as one. */
function combined(first: Change | undefined, second: Change): Change {
  if (!first || !isWrite(first)) return second;
  if (!isWrite(second)) return first;
  return {
    path: first.path,
    before: first.before,
    after: second.after,
    action: second.after ? first.action : 'delete',
  };
}
