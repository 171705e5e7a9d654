import { existsSync } from 'node:fs';
import path from 'node:path';
import { ancestorsOf, lstatOf } from '../paths.js';

/** The root of the innermost work tree that holds the folder, found without starting git. */
export function workTreeOf(folder: string): string | undefined {
  return ancestorsOf(folder).find(isWorkTree);
}

export function isWorkTree(folder: string): boolean {
  const marker = path.join(folder, '.git');
  return existsSync(marker) && (!lstatOf(marker)?.isDirectory() || existsSync(path.join(marker, 'HEAD')));
}

/** The environment without what ties git to one repository, for work on another. */
export function detachedEnvironment(): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_COMMON_DIR, GIT_OBJECT_DIRECTORY, GIT_PREFIX, ...rest } =
    process.env;
  return rest;
}
