import type { Context } from '../context.js';
import { JenyError } from '../errors.js';
import { Draft } from '../plan/draft.js';
import type { Job, Step } from '../plan/plan.js';
import { listOf } from '../wording.js';
import { applyEdits, type Footprint, footprintOf, type InstanceValues, valuesFor } from './footprint.js';
import { findSnippet } from './parts.js';
import { placesOf } from './scan.js';
import type { Insertion } from './survey.js';

/** `jeny snippets`. */
export async function snippetsJob(name: string, paths: readonly string[], context: Context): Promise<Job> {
  const places = placesOf(paths, context);
  const instances = await valuesFor(name, context);
  return {
    roots: [...new Set(places.map(({ root }) => root))],
    secrets: instances[0]?.secrets,
    async plan() {
      const parts = await findSnippet(name, places, context);
      const draft = new Draft(context);
      const outputs = new Map<string, string>();
      const steps: Step[] = [];
      for (const [index, values] of instances.entries()) {
        context.host.progress('Planning', index, instances.length);
        const footprint = await footprintOf({ name, context }, parts, values, draft);
        const label = instances.length > 1 ? `Item ${index + 1} of the list` : `This ${name}`;
        assertDistinct(footprint, outputs);
        if (await grow(footprint, label, draft)) steps.push(...(await commandsFor(name, values, context)));
      }
      if (instances.length === 0) draft.notices.note('The list of data is empty, so there is nothing to add.');
      return draft.finish(steps);
    },
  };
}

/** Whether the instance was new. */
async function grow({ instance, newFiles, editedFiles }: Footprint, label: string, draft: Draft): Promise<boolean> {
  const { force, skipExisting } = instance.context.options;
  const insertions = editedFiles.flatMap(({ survey }) => survey.insertions);
  const hasTags = [...insertions, ...newFiles].some((part) => part.hasTags);
  const isAllThere = insertions.every(({ found }) => found) && newFiles.every(({ state }) => state === 'same');
  for (const file of newFiles) {
    if (file.state === 'same') draft.mention(file.path);
    else await draft.create(file.path, file.content);
  }
  if (hasTags && isAllThere && !force) {
    draft.notices.note(`${label} is already there, so nothing was added. --force adds it again.`);
    return false;
  }

  const present = [
    ...insertions.filter(({ found, once }) => found && !once).map(({ place }) => place),
    ...newFiles
      .filter((file) => file.state === 'same' && file.pathHasTags)
      .map((file) => instance.context.show(file.path)),
  ];
  if (hasTags && present.length > 0 && !force && !skipExisting) {
    draft.notices.note(
      `${label} was already there in part (${listOf(present, 5)}), and every block was inserted. --skip-existing adds only what is missing.`,
    );
  }
  for (const file of editedFiles) {
    // Lines that the work tree lacks may still be in the committed version, which must not get them twice.
    const repeated = new Set(file.survey.insertions.flatMap(({ found, lines }) => (found ? [lines.join('\n')] : [])));
    const isWanted = ({ found, once, lines }: Insertion): boolean => {
      if (!found) return true;
      if (once || skipExisting) return false;
      return force || !hasTags || repeated.has(lines.join('\n'));
    };
    await applyEdits(file, instance, draft, (insertion) => {
      const { at, lines, hasGap } = insertion;
      return isWanted(insertion) ? [{ at, insert: hasGap ? [...lines, ''] : lines }] : [];
    });
  }
  return true;
}

/** Instances may share a file, such as an index, as long as they agree on its content. */
function assertDistinct({ newFiles, instance: { context } }: Footprint, earlier: Map<string, string>): void {
  const own = new Set<string>();
  for (const { path, template, state } of newFiles) {
    const other = earlier.get(path);
    if (own.has(path) || (other && state === 'different' && !context.options.skipExisting)) {
      const both =
        other === template.path
          ? `Two instances of ${context.show(other)}`
          : `${context.show(other ?? '')} and ${context.show(template.path)}`;
      throw new JenyError('conflict', `${both} would both create ${context.show(path)}. Give them different paths.`);
    }
    own.add(path);
    earlier.set(path, template.path);
  }
}

async function commandsFor(name: string, { variables, secrets }: InstanceValues, context: Context): Promise<Step[]> {
  const { config, options } = context;
  const commands = config.snippets?.get(name)?.after;
  if (!commands || options.run === false) return [];
  const { commandStep } = await import('../shell/steps.js');
  return commands.flatMap((command, index) => {
    const place = config.originOf('snippets', name).place(['snippets', name, 'after', index]);
    return commandStep(command, { context, target: config.root, variables, secrets, place, tags: config.tags }) ?? [];
  });
}
