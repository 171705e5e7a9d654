import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { loadConfig } from './config/config.js';
import type { Context } from './context.js';
import { toJenyError } from './errors.js';
import { realPath, relativePath } from './paths.js';
import { type Change, isOfFolder } from './plan/plan.js';
import type { Result } from './types.js';

export interface Setup extends Pick<Context, 'cwd' | 'options' | 'instances' | 'host' | 'notices'> {
  configFile?: string;
}

/** Gives `work` its context, and cleans up after it. Whatever fails, fails as a JenyError. */
export async function withContext<Value>(
  { configFile, ...setup }: Setup,
  work: (context: Context) => Promise<Value>,
): Promise<Value> {
  let scratch: string | undefined;
  try {
    const cwd = realPath(path.resolve(setup.cwd));
    return await work({
      ...setup,
      cwd,
      config: await loadConfig(cwd, configFile, setup.notices),
      decisions: new Map(),
      show: (file) => relativePath(cwd, file),
      temporaryFolder() {
        scratch ??= realPath(mkdtempSync(path.join(tmpdir(), 'jeny-')));
        return mkdtempSync(scratch + path.sep);
      },
    });
  } catch (error) {
    throw toJenyError(error);
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

/** Folders come and go with their files, and are not listed. */
export function listedChanges(
  changes: readonly Pick<Change, 'path' | 'action' | 'before' | 'after'>[],
  { show }: Context,
): Result['changes'] {
  return changes
    .filter((change) => !isOfFolder(change))
    .map(({ path: file, action }) => ({ path: show(file), action }));
}
