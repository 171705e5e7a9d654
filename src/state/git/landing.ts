import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Context } from '../../context.js';
import { checkedOut, emptyTree, git, nulTerminated, treeChangesOf } from '../../git/git.js';
import { isWorkTree } from '../../git/work-tree.js';
import { relativePath } from '../../paths.js';
import { type Content, fileOf, fingerprintOf, isSame, modeOf, readContent } from '../../plan/content.js';
import { type CommitRecord, fingerprintOfKept, type HeldRecord, type Journal } from '../journal.js';
import { isAlive, pause } from '../processes.js';
import { historiesOf, removeTemporaries, saveAside } from '../rollback.js';
import { Transaction, type Write } from '../transaction.js';
import { locateRepository, withIndex } from './repository.js';
import { replaced } from './versions.js';

/* What follows the commit. The run does it, or recovery does if the run died there. */

export function commitIndexOf(journal: Journal): string {
  return path.join(journal.folder, 'index');
}

/** The run's commit, if git made it. Hooks may have changed its message and files, but not away from the run's index. */
export async function landedCommit(
  { repository, parent }: CommitRecord,
  journal: Journal,
): Promise<string | undefined> {
  const index = commitIndexOf(journal);
  const { head } = await locateRepository(repository);
  if (!head || head === parent || !existsSync(index)) return undefined;
  rmSync(`${index}.lock`, { force: true });
  const tree = (await git(repository, ['write-tree'], { env: { ...process.env, GIT_INDEX_FILE: index } })).text;
  const { text } = await git(repository, [
    'rev-list',
    '--first-parent',
    '--format=%H %T',
    parent ? `${parent}..${head}` : head,
    '--',
  ]);
  return text
    .split('\n')
    .find((line) => line.endsWith(` ${tree}`))
    ?.split(' ')[0];
}

/** Gives the work tree and the index the user's work back, with the run's changes in it. */
export async function bringBack(
  record: CommitRecord,
  commit: string | undefined,
  indexFile: string,
  transaction: Transaction,
): Promise<void> {
  const [entries] = await Promise.all([
    indexEntries(record, commit, transaction.journal),
    restoreWork(record.held, transaction),
  ]);
  await updateIndex(record, entries, indexFile);
}

/** Whether the dead run had committed. If so it is finished, since its commit may have been seen and built on. */
export async function finishAfterCrash(journal: Journal, context: Context): Promise<boolean> {
  for (const { identity } of journal.all('process')) await stop(identity);
  const [record] = journal.all('commit');
  if (!record || !isWorkTree(record.repository)) return false;
  const commit = record.isEmpty ? undefined : await landedCommit(record, journal);
  if (!commit && !record.isEmpty) return false;
  removeTemporaries(journal);
  const histories = historiesOf(journal);
  const waiting: HeldRecord[] = [];
  for (const held of record.held) {
    const history = histories.get(held.path);
    const now = fingerprintOf(readContent(held.path));
    if (!held.work || !history) continue;
    if (history.ours.has(now) || now === fingerprintOfKept(history.first.before)) waiting.push(held);
    else {
      const saved = saveAside(held.path, journal.load(held.work), journal);
      context.notices.warn(
        `${context.show(held.path)} was edited since, so your version stays. The one with your earlier uncommitted work is saved as ${saved}`,
      );
    }
  }
  await restoreWork(waiting, new Transaction(journal, context));
  const { head, indexFile } = await locateRepository(record.repository);
  if (head === (commit ?? record.parent))
    await updateIndex(record, await indexEntries(record, commit, journal), indexFile);
  return true;
}

/** Git outlives a killed jeny while a hook runs, and would commit after recovery has put the files back. */
async function stop(identity: string): Promise<void> {
  // Without a start time the process id could be another program's by now.
  const isCertain = !identity.endsWith('-0');
  if (isCertain && isAlive(identity)) process.kill(Number.parseInt(identity, 10));
  for (const deadline = Date.now() + 60_000; isAlive(identity) && Date.now() < deadline; ) await pause(10);
}

/** What a formatter or a hook did to the committed version is repeated in the user's. */
async function restoreWork(held: HeldRecord[], transaction: Transaction): Promise<void> {
  const { journal } = transaction;
  const writes: Write[] = [];
  for (const { path: file, generated, work } of held) {
    if (!work) continue;
    const before = readContent(file);
    const mine = journal.load(work);
    const after = (await replaced(generated && journal.load(generated), mine, before)) ?? mine;
    if (!isSame(before, after) || modeOf(before) !== modeOf(after)) writes.push({ path: file, before, after });
  }
  if (writes.length > 0) await transaction.write(writes);
}

/** Lines for `update-index --index-info`: the commit's files, but the user's own versions where they staged any. */
async function indexEntries(record: CommitRecord, commit: string | undefined, journal: Journal): Promise<string[]> {
  const { repository, parent } = record;
  const args = ['diff-tree', '-r', '--raw', '-z', '--no-renames'];
  // diff-tree would read the whole index for nothing.
  const env = { ...process.env, GIT_INDEX_FILE: path.join(journal.folder, 'no-index') };
  const base = parent ?? (await emptyTree(repository));
  const changes = commit ? treeChangesOf(await git(repository, [...args, base, commit, '--'], { env })) : [];
  const committed = new Map(changes.map((change) => [change.file, change]));
  const usersOwn = new Set(record.staged);
  const entries = changes
    .filter(({ file }) => !usersOwn.has(file))
    .map(({ mode, blob, file }) => `${mode} ${blob}\t${file}`);
  for (const { path: absolute, generated, staged } of record.held) {
    if (!staged) continue;
    const file = relativePath(repository, absolute);
    const blob = committed.get(file)?.blob;
    let content: Content | undefined = journal.load(staged.content);
    if (generated && blob)
      content = await replaced(journal.load(generated), content, fileOf(await checkedOut(repository, blob, file)));
    if (content?.kind !== 'file') continue;
    const hashing = ['hash-object', '-w', '--stdin', staged.filtered ? `--path=${file}` : '--no-filters'];
    entries.push(`${staged.mode} ${(await git(repository, hashing, { input: content.bytes })).text}\t${file}`);
  }
  return entries;
}

async function updateIndex({ repository, flagged }: CommitRecord, entries: string[], indexFile: string): Promise<void> {
  const update = (args: string[], lines: string[]): Promise<unknown> =>
    withIndex(indexFile, () => git(repository, ['update-index', '-z', ...args], { input: nulTerminated(lines) }));
  if (entries.length > 0) await update(['--index-info'], entries);
  for (const [file, flag] of flagged) {
    if (existsSync(path.join(repository, file))) await update([flag, '--stdin'], [file]);
  }
}
