import path from 'node:path';
import type { Context } from '../context.js';
import { JenyError } from '../errors.js';
import { Notices } from '../host.js';
import { type Content, isSame, modeOf } from '../plan/content.js';
import { Draft } from '../plan/draft.js';
import { Locator } from '../plan/locate.js';
import type { Job } from '../plan/plan.js';
import { lookUp, mergeVariables, NO_VARIABLES, withVariable } from '../template/variables.js';
import { readAnswers, recorderFor } from './answers.js';
import { cloneOf } from './clone.js';
import { mergeThreeWays } from './merge.js';
import { inSubfolder, readAnyFormat } from './open.js';
import { isEditing, type Output } from './outputs.js';
import { type Planting, placeOutput } from './place.js';
import { ANSWERS_FILE } from './scaffold.js';
import { givenValues, renderScaffold } from './values.js';

/** `jeny update`: what changed between the recorded commit's output and the new one's is merged into the project. */
export async function updateJob(given: string, ref: string | undefined, context: Context): Promise<Job> {
  const target = new Locator(path.resolve(context.cwd, given), context.show).root;
  const recorded = await readAnswers(target, context);
  const { source, subdir, format } = recorded;
  if (!recorded.commit) {
    const file = context.show(path.join(target, ANSWERS_FILE));
    throw new JenyError(
      'not-found',
      `${file} names no commit, so the version that you started from is unknown. Commit ${source} to git, and add that "commit:" to the file.`,
    );
  }
  const clone = await cloneOf(source, context);
  // A branch is followed. A tag or a commit only says where the project started.
  const wanted = ref ?? (recorded.ref && (await clone.hasBranch(recorded.ref)) ? recorded.ref : undefined);
  const latest = inSubfolder(await clone.checkOut(wanted), subdir);
  const scaffold = await readAnyFormat(latest, { format }, context);
  const fresh = await renderScaffold(
    scaffold,
    target,
    mergeVariables(recorded.answers, givenValues(context)),
    context,
    recorded.answers,
  );

  const quiet: Context = { ...context, notices: new Notices() };
  const earlier = await readAnyFormat(inSubfolder(await clone.checkOut(recorded.commit), subdir), { format }, quiet);
  const known = [...fresh.secrets].reduce((all, [name, value]) => withVariable(all, name, value), givenValues(context));
  // Secrets were never recorded, so today's serve for the earlier version too.
  const unrecorded = [...(earlier.manifest?.variables ?? [])].reduce((all, [name, { type }]) => {
    const value = type === 'secret' ? lookUp(known, name.split('.'))?.value : undefined;
    return value === undefined ? all : withVariable(all, name, value);
  }, NO_VARIABLES);
  const old = await renderScaffold(
    earlier,
    target,
    mergeVariables(unrecorded, recorded.answers),
    quiet,
    recorded.answers,
  );
  const record = await recorderFor(scaffold, latest.origin, fresh, format, context);
  if (scaffold.manifest?.before ?? scaffold.manifest?.after)
    context.notices.note("update does not run the scaffold's commands.");
  if (latest.origin?.commit === recorded.commit)
    context.notices.note(`The project is already at the scaffold's commit ${recorded.commit.slice(0, 7)}.`);

  return {
    roots: [target],
    secrets: fresh.secrets,
    mayLackRepository: true,
    async plan() {
      const draft = new Draft(context);
      const planting: Planting = {
        scaffold,
        variables: fresh.variables,
        locator: new Locator(target, context.show),
        draft,
        context,
      };
      const [before, after] = [byPath(old.outputs), byPath(fresh.outputs)];
      for (const [relative, output] of after) await follow(before.get(relative), output, planting);
      for (const [relative, output] of before) if (!after.has(relative)) drop(output, planting);
      await record(planting, true);
      return draft.finish();
    },
  };
}

function byPath(outputs: Output[]): Map<string, Output> {
  return new Map(outputs.filter(({ isParent }) => !isParent).map((output) => [output.relative, output]));
}

async function follow(old: Output | undefined, output: Output, planting: Planting): Promise<void> {
  const { locator, draft, context } = planting;
  const [base, theirs] = [old?.content, output.content];
  const file = locator.locate(output.relative, output.origin, theirs.kind !== 'link' && base?.kind !== 'link');
  const mine = draft.read(file);
  const shown = context.show(file);
  if (isSame(base, theirs) && modeOf(base) === modeOf(theirs)) return;
  if (base && !mine)
    return draft.notices.note(`${shown} changed in the scaffold, but you deleted it, so it stays deleted.`);
  const { rule } = output;
  if (
    !mine ||
    theirs.kind === 'folder' ||
    rule?.exists === 'merge' ||
    (!base && (isEditing(rule) || rule?.exists === 'skip'))
  ) {
    return placeOutput(output, planting);
  }
  if (mine.kind === 'file' && theirs.kind === 'file' && (!base || base.kind === 'file')) {
    const merge = (bytes: Buffer): ReturnType<typeof mergeThreeWays> =>
      mergeThreeWays(base?.bytes ?? Buffer.alloc(0), bytes, theirs.bytes, shown, context);
    const merged = await merge(mine.bytes);
    if (merged) {
      // A committed version that would clash is left as it is.
      await draft.edit(
        file,
        async (bytes) => [await merge(bytes)].find((other) => !other?.hasClash)?.bytes ?? bytes,
        merged.bytes,
      );
      if (merged.hasClash) draft.clashes.push(file);
      if (base && base.mode !== theirs.mode) draft.setMode(file, followedMode(mine.mode, theirs.mode));
      return;
    }
  }
  replaceWhole(file, base, mine, theirs, planting);
}

function replaceWhole(
  file: string,
  base: Content | undefined,
  mine: Content,
  theirs: Content,
  { draft, context }: Planting,
): void {
  if (isSame(mine, theirs)) draft.mention(file);
  else if (isSame(mine, base) && mine.kind !== 'folder') draft.put(file, theirs);
  else {
    draft.skip(file);
    draft.clashes.push(file);
    draft.notices.warn(
      `${context.show(file)} changed on both sides and cannot hold conflict markers, so your version stays.`,
    );
  }
}

function drop({ relative, origin, content }: Output, { locator, draft, context }: Planting): void {
  const file = locator.locate(relative, origin, false);
  const mine = draft.read(file);
  if (!mine || (mine.kind === 'folder' && content.kind === 'folder')) return;
  if (isSame(mine, content)) draft.removeWithEmptyFolders(file, locator.root);
  else {
    draft.skip(file);
    draft.notices.note(`${context.show(file)} was dropped from the scaffold, but you changed it, so it stays.`);
  }
}

/** Git knows only whether a file is executable. */
function followedMode(mine: number, theirs: number): number {
  return theirs & 0o100 ? mine | ((mine & 0o444) >> 2) : mine & ~0o111;
}
