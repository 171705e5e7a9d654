import * as fs from 'node:fs';
import path from 'node:path';
import { convertPathToPattern, globbySync } from 'globby';
import { causeOf, errnoOf } from '../errors.js';
import { ancestorsOf, isWithin, relativePath } from '../paths.js';

/**
 * The regular files below `folder`, relative to it, where git cannot list them.
 * The `.gitignore` files from `root` down count as they would in a repository.
 */
export function walk(folder: string, root: string, onUnreadable: (folder: string, cause: string) => void): string[] {
  const prefixOf = (below: string): string =>
    below === root ? '' : `${convertPathToPattern(relativePath(root, below))}/`;
  const above = ancestorsOf(folder).filter((ancestor) => ancestor !== folder && isWithin(root, ancestor));
  // globby walks twice, first for the ignore files.
  const listings = new Map<string, fs.Dirent[]>();
  const readdirSync = (listed: string): fs.Dirent[] => {
    try {
      const entries = listings.get(listed) ?? fs.readdirSync(listed, { withFileTypes: true });
      listings.set(listed, entries);
      return entries;
    } catch (error) {
      onUnreadable(path.resolve(listed), errnoOf(error) === 'ENOENT' ? 'its name is not UTF-8' : causeOf(error));
      return [];
    }
  };
  const files = globbySync(`${prefixOf(folder)}**`, {
    cwd: root,
    dot: true,
    expandDirectories: false,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: [`${prefixOf(folder)}**/node_modules/**`, '**/.git/**'],
    ignoreFiles: [...above.map((ancestor) => `${prefixOf(ancestor)}.gitignore`), `${prefixOf(folder)}**/.gitignore`],
    fs: { ...fs, readdirSync: readdirSync as unknown as typeof fs.readdirSync },
  });
  return folder === root ? files : files.map((file) => file.slice(relativePath(root, folder).length + 1));
}
