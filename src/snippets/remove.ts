import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { Context } from '../context.js';
import { JenyError } from '../errors.js';
import { isFolder, lstatOf } from '../paths.js';
import { Draft } from '../plan/draft.js';
import type { Job } from '../plan/plan.js';
import { fixedParts, matchShape } from '../template/inspect.js';
import { isBlank, type LineEdit } from '../text/lines.js';
import { withoutSuffix } from '../values/filler.js';
import { listOf } from '../wording.js';
import { applyEdits, type Footprint, footprintOf, type NewFile, valuesFor } from './footprint.js';
import { findSnippet } from './parts.js';
import { squeezed } from './presence.js';
import { placesOf } from './scan.js';
import { hasTags, type Insertion, type Instance } from './survey.js';

/** `jeny remove`: it renders the instance again, and takes out what still matches. */
export async function removeJob(name: string, paths: readonly string[], context: Context): Promise<Job> {
  const places = placesOf(paths, context);
  const instances = await valuesFor(name, context);
  return {
    roots: [...new Set(places.map(({ root }) => root))],
    secrets: instances[0]?.secrets,
    async plan() {
      const parts = await findSnippet(name, places, context);
      const draft = new Draft(context);
      for (const values of instances) await shrink(await footprintOf(name, parts, values, draft, context), draft);
      return draft.finish();
    },
  };
}

async function shrink(footprint: Footprint, draft: Draft): Promise<void> {
  const { instance, newFiles, editedFiles } = footprint;
  const { show, options } = instance.context;
  const all = editedFiles.flatMap(({ survey }) => survey.insertions);
  const insertions = all.filter(({ once }) => !once);
  const shared = newFiles.filter((file) => !file.pathHasTags && file.state !== 'absent');
  const kept = shared.length > 0 && seemsToLeaveAnother(footprint, draft) ? shared : [];
  const files = newFiles.filter((file) => !kept.includes(file));
  const edited = [
    ...insertions.filter(({ found }) => !found).map(({ place }) => `the lines of ${place}`),
    ...files.filter(({ state }) => state === 'different').map((file) => show(file.path)),
  ];

  assertExists(footprint, insertions, edited);
  if (edited.length > 0 && !options.force) {
    throw new JenyError(
      'conflict',
      `Edited or gone since it was generated: ${listOf(edited)}. --force removes the intact parts and leaves these.`,
    );
  }
  for (const file of editedFiles) await applyEdits(file, instance, draft, removalOf);
  for (const file of files) {
    if (file.state === 'same') draft.removeWithEmptyFolders(file.path, file.template.root);
    else if (file.state === 'different') draft.skip(file.path);
  }
  const once = all.filter((insertion) => insertion.once && insertion.found).map(({ place }) => place);
  if (edited.length > 0) draft.notices.warn(`Left alone, since edited or gone: ${listOf(edited)}`);
  if (once.length > 0)
    draft.notices.note(`Kept the lines of the once blocks, which other instances may need: ${listOf(once)}`);
  if (kept.length > 0)
    draft.notices.note(`Kept, since another instance seems to remain: ${listOf(kept.map((file) => show(file.path)))}`);
}

function removalOf({ found, once, hasGap, section }: Insertion, lines: string[]): LineEdit[] {
  if (!found || once) return [];
  const gap = hasGap && found.to < section.to && isBlank(lines[found.to] ?? '') ? 1 : 0;
  return [{ at: found.from, remove: found.to - found.from + gap }];
}

/** Parts without tags are the same for every instance, so they prove nothing about this one. */
function assertExists({ instance, newFiles }: Footprint, insertions: Insertion[], edited: string[]): void {
  const parts = [
    ...insertions.map(({ hasTags, found }) => ({ hasTags, isThere: Boolean(found) })),
    ...newFiles.map(({ hasTags, pathHasTags, state }) => ({
      hasTags,
      isThere: pathHasTags ? state !== 'absent' : state === 'same',
    })),
  ];
  const telling = parts.some((part) => part.hasTags) ? parts.filter((part) => part.hasTags) : parts;
  if (telling.some(({ isThere }) => isThere)) return;
  const sought = edited.length > 0 ? ` Not there, or edited: ${listOf(edited)}.` : '';
  throw new JenyError(
    'not-found',
    `Found no instance of ${instance.name} with these values.${sought} Check the values, or remove it by hand.`,
  );
}

/** Whether each part that has tags also stands somewhere with other values. */
function seemsToLeaveAnother({ instance, newFiles, editedFiles }: Footprint, draft: Draft): boolean {
  const signs = [
    ...newFiles.filter(({ pathHasTags }) => pathHasTags).map((file) => hasSibling(file, instance, draft)),
    ...editedFiles.flatMap(({ survey }) =>
      survey.insertions
        .filter(({ hasTags, once }) => hasTags && !once)
        .map((insertion) => hasLookalike(insertion, survey.lines, instance)),
    ),
  ];
  return signs.length > 0 && signs.every(Boolean);
}

function hasLookalike({ template, section, found }: Insertion, lines: string[], { filler }: Instance): boolean {
  const shapes = template.text
    .split(/\r?\n/)
    .filter((line) => !/\$[{<]#/.test(line))
    .map((line) => filler.parse(line, { file: '' }))
    .filter(hasTags)
    .map((line) => fixedParts(line).map(squeezed));
  const others = lines
    .slice(section.from, section.to)
    .filter((_, offset) => !found || section.from + offset < found.from || section.from + offset >= found.to);
  const [shape = ['', '']] = shapes;
  return others.some((line) => matchShape(shape, squeezed(line)) !== undefined);
}

function hasSibling({ path: own, template }: NewFile, { filler }: Instance, draft: Draft): boolean {
  let candidates = [template.root];
  for (const name of template.relative.split('/')) {
    const shape = fixedParts(filler.parse(withoutSuffix(name), { file: '' }));
    candidates = candidates
      .filter(isFolder)
      .flatMap((folder) =>
        readdirSync(folder).flatMap((entry) =>
          (entry !== name || shape.length === 1) && matchShape(shape, entry) !== undefined
            ? [path.join(folder, entry)]
            : [],
        ),
      );
  }
  return candidates.some(
    (file) => file !== own && !file.endsWith('.jeny') && lstatOf(file)?.isFile() && draft.read(file),
  );
}
