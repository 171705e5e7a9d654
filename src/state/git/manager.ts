import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Context } from '../../context.js';
import { JenyError } from '../../errors.js';
import { emptyTree, git, nulTerminated } from '../../git/git.js';
import { workTreeOf } from '../../git/work-tree.js';
import { isWithin, relativePath } from '../../paths.js';
import { isSame, readContent } from '../../plan/content.js';
import type { Change, Job, StepScope } from '../../plan/plan.js';
import { listOf } from '../../wording.js';
import type { CommitRecord, HeldRecord } from '../journal.js';
import type { Manager } from '../manager.js';
import { identityOf } from '../processes.js';
import { saveAside } from '../rollback.js';
import type { Transaction, Write } from '../transaction.js';
import { bringBack, commitIndexOf, landedCommit } from './landing.js';
import { locateRepository, type Repository } from './repository.js';
import { dirtyFiles, ignoredAmong, type Snapshot, takeSnapshot } from './snapshot.js';
import { type Versions, versionsOf } from './versions.js';

export interface GitRun {
  repository: Repository;
  context: Context;
  transaction: Transaction;
  scope: StepScope;
  job: Job;
  stashes: boolean;
}

const REASONS = {
  outside: 'in a submodule or outside the repository',
  ignored: 'git ignores it',
  uncommitted: 'what was changed exists only in uncommitted work',
  partial: 'in part, since some of what was changed exists only in uncommitted work',
};
const FILES_AT_ONCE = 8;

/**
 * Commits through an index of its own, built from HEAD. The user's index is not touched until the commit exists,
 * and their work in the touched files waits in the journal, so the stash list is never used.
 */
export class GitManager implements Manager {
  hasCommitted = false;
  readonly #run: GitRun;
  readonly #root: string;
  readonly #indexCopy: string;
  readonly #toCommit = new Set<string>();
  readonly #held: HeldRecord[] = [];
  readonly #notes: string[] = [];
  /** What was dirty before any command ran. Only for a job with steps. */
  #baseline?: ReadonlyMap<string, string>;
  #snapshot?: Snapshot;
  #record?: CommitRecord;
  #hasFailed = false;

  constructor(run: GitRun) {
    this.#run = run;
    this.#root = run.repository.root;
    this.#indexCopy = commitIndexOf(run.transaction.journal);
  }

  async stash(): Promise<void> {
    const { before = [], after = [] } = this.#run.job;
    if (before.length + after.length > 0) this.#baseline = await dirtyFiles(this.#root);
  }

  async setAside(changes: Change[]): Promise<{ writes: Write[]; formattable: string[] }> {
    const { context, job } = this.#run;
    const isOurs = this.#ownership();
    const files = changes.filter(({ before, after }) => (after ?? before)?.kind !== 'folder');
    const names = new Map(
      files.filter((change) => isOurs(change.path)).map((change) => [change, relativePath(this.#root, change.path)]),
    );
    const snapshot = await this.#takeSnapshot([...names.values()], Boolean(job.before?.length));
    const untracked = [...names.values()].filter(
      (name) => !snapshot.stateOf(name).index && !snapshot.stateOf(name).head,
    );
    const ignored = await ignoredAmong(this.#root, untracked);
    const writes = new Map<string, Write>(changes.map((change) => [change.path, change]));
    const formattable: string[] = [];
    const leftOut = new Map<keyof typeof REASONS, string[]>();
    const leaveOut = (reason: keyof typeof REASONS, { path: file }: Change): void => {
      if (!leftOut.get(reason)?.push(context.show(file))) leftOut.set(reason, [context.show(file)]);
    };

    const place = async (change: Change): Promise<void> => {
      const name = names.get(change);
      if (name === undefined || ignored.has(name)) {
        if (!change.before) formattable.push(change.path);
        return leaveOut(name === undefined ? 'outside' : 'ignored', change);
      }
      const versions = await this.#versionsOf(change, name, snapshot);
      if (versions) writes.set(change.path, this.#hold(change, versions));
      if (versions?.isLeftOut) return leaveOut('uncommitted', change);
      if (versions?.isPartial) leaveOut('partial', change);
      this.#toCommit.add(name);
      formattable.push(change.path);
    };
    for (let start = 0; start < files.length; start += FILES_AT_ONCE)
      await Promise.all(files.slice(start, start + FILES_AT_ONCE).map(place));
    for (const [reason, shown] of leftOut)
      this.#notes.push(`Left out of the commit (${REASONS[reason]}): ${listOf(shown)}`);
    return { writes: [...writes.values()].filter(({ before, after }) => before !== after), formattable };
  }

  async commit(): Promise<void> {
    const { transaction, scope, context, job } = this.#run;
    const { journal } = transaction;
    for (const [name] of await this.#changedByCommands()) this.#toCommit.add(name);
    const files = [...this.#toCommit];
    const isFresh = this.#snapshot && !job.after?.length && !context.config.format;
    const snapshot = (isFresh && this.#snapshot) || (await this.#takeSnapshot([...files, ...this.#heldNames()], true));
    const held = new Set(this.#heldNames());
    const record: CommitRecord = {
      type: 'commit',
      repository: this.#root,
      parent: snapshot.head,
      isEmpty: files.length === 0,
      held: this.#held,
      staged: [...snapshot.staged].filter((name) => !this.#toCommit.has(name) || held.has(name)),
      flagged: [...new Set([...files, ...held])].flatMap((name) => {
        const { flag } = snapshot.stateOf(name);
        return flag ? [[name, flag] satisfies [string, string]] : [];
      }),
    };
    this.#record = record;
    if (record.isEmpty) return journal.append([record]);

    const env = { ...scope.env, GIT_INDEX_FILE: this.#indexCopy };
    if (!snapshot.head) rmSync(this.#indexCopy, { force: true });
    else if (snapshot.staged.size > 0) await git(this.#root, ['read-tree', '--reset', snapshot.head], { env });
    for (const flag of record.flagged.length > 0 ? ['--no-assume-unchanged', '--no-skip-worktree'] : []) {
      await git(this.#root, ['update-index', flag, '-z', '--stdin'], {
        env,
        input: nulTerminated(record.flagged.map(([name]) => name)),
      });
    }
    await git(this.#root, ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], {
      env,
      input: nulTerminated(files),
    });
    await transaction.checkpoint();
    journal.append([record]);
    context.host.progress('Committing');
    try {
      // Garbage collection would take this index for the real one, and could prune what is only staged.
      await git(this.#root, ['-c', 'gc.auto=0', '-c', 'maintenance.auto=false', 'commit', '--quiet', '--file=-'], {
        env,
        input: scope.commitMessage,
        runsHooks: true,
        signal: scope.interrupt,
        onSpawn: (pid) => journal.append([{ type: 'process', identity: identityOf(pid) }]),
      });
      this.hasCommitted = true;
    } catch (error) {
      const { text } = await git(
        this.#root,
        ['diff-index', '--cached', '--name-only', snapshot.head ?? (await emptyTree(this.#root)), '--'],
        { env },
      );
      // Filters may have left nothing to commit, which is no failure.
      if (text) throw error;
    }
    await transaction.checkpoint();
  }

  async reset(): Promise<void> {
    this.#hasFailed = true;
    const { journal } = this.#run.transaction;
    const [record] = journal.all('commit');
    const commit = record && !record.isEmpty && (await landedCommit(record, journal));
    if (!commit) return;
    const args = record.parent ? ['HEAD', record.parent, commit] : ['-d', 'HEAD', commit];
    await git(this.#root, ['update-ref', '-m', 'jeny: roll back', ...args]);
  }

  async unstash(): Promise<void> {
    const { repository, transaction, context } = this.#run;
    if (this.#hasFailed || !this.#record) return this.#takeBackCommands();
    await bringBack(this.#record, this.hasCommitted ? 'HEAD' : undefined, repository.indexFile, transaction);
    for (const note of this.#notes) context.notices.note(note);
  }

  async #takeSnapshot(names: string[], mayHaveMoved: boolean): Promise<Snapshot> {
    const repository = mayHaveMoved ? await locateRepository(this.#root) : this.#run.repository;
    this.#snapshot = await takeSnapshot(repository, names, this.#indexCopy);
    return this.#snapshot;
  }

  async #versionsOf(change: Change, name: string, snapshot: Snapshot): Promise<Versions | undefined> {
    const state = snapshot.stateOf(name);
    if (state.isUnmerged) {
      throw new JenyError(
        'git',
        `${this.#run.context.show(change.path)} has an unresolved conflict. Resolve it first, or use --no-git.`,
      );
    }
    const wasClean = this.#baseline?.has(name) === false && !state.flag;
    return this.#run.stashes && !wasClean ? versionsOf(change, name, state, this.#root) : undefined;
  }

  /** Puts the user's versions in the journal, and gives what to write before the commit. */
  #hold(change: Change, { generated, work, staged, isLeftOut }: Versions): Write {
    const { transaction, context } = this.#run;
    const { journal } = transaction;
    const record: HeldRecord = {
      path: change.path,
      staged: staged && { ...staged, content: journal.keep(staged.content) },
    };
    if (!isLeftOut)
      Object.assign(record, { generated: generated && journal.keep(generated), work: work && journal.keep(work) });
    this.#held.push(record);
    if (!isSame(work, change.after)) {
      this.#notes.push(
        `${context.show(change.path)} was ${change.after ? 'replaced' : 'deleted'} in the commit only: your uncommitted work in it stays.`,
      );
    }
    return { path: change.path, before: change.before, after: isLeftOut ? work : generated };
  }

  #heldNames(): string[] {
    return this.#held.map((held) => relativePath(this.#root, held.path));
  }

  #ownership(): (file: string) => boolean {
    const owned = new Map<string, boolean>();
    return (file) => {
      const folder = path.dirname(file);
      if (!owned.has(folder))
        owned.set(folder, isWithin(this.#root, folder) && isWithin(workTreeOf(folder) ?? this.#root, this.#root));
      return owned.get(folder) === true;
    };
  }

  async #changedByCommands(): Promise<[name: string, kind: string][]> {
    const baseline = this.#baseline;
    return baseline ? [...(await dirtyFiles(this.#root))].filter(([name]) => !baseline.has(name)) : [];
  }

  /** Git knows how the files were that were clean or absent, so what commands did to them can be undone. */
  async #takeBackCommands(): Promise<void> {
    const { transaction, context, job } = this.#run;
    const changed = (await this.#changedByCommands()).filter(([name]) =>
      job.roots.some((root) => isWithin(root, path.join(this.#root, name))),
    );
    let saved = '';
    for (const [name, kind] of changed) {
      const file = path.join(this.#root, name);
      const content = readContent(file);
      // It could be the user's own edit, made while the command ran.
      if (content) saved = saveAside(file, content, transaction.journal).slice(0, -name.length);
      if (kind === 'untracked') rmSync(file, { force: true });
    }
    const tracked = changed.flatMap(([name, kind]) => (kind === 'tracked' ? [name] : []));
    if (tracked.length > 0)
      await git(this.#root, ['checkout-index', '--force', '-z', '--stdin'], { input: nulTerminated(tracked) });
    if (saved) context.notices.note(`Changes made while the commands ran were taken back. Copies are in ${saved}`);
  }
}
