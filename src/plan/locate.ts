import { readlinkSync } from 'node:fs';
import path from 'node:path';
import { JenyError } from '../errors.js';
import { isWithin, lstatOf, realPath, relativePath } from '../paths.js';

const LONGEST_NAME = 255;
const MOST_LINKS = 40;

/** Turns the paths that templates ask for into real ones, and refuses those that would leave the root. */
export class Locator {
  readonly root: string;
  readonly #show: (file: string) => string;
  readonly #folders = new Map<string, { real: string; exists: boolean }>();

  constructor(root: string, show: (file: string) => string) {
    this.root = realPath(root);
    this.#show = show;
  }

  /** `origin` names what asked for the path. A link at the path itself is followed unless it is the thing meant. */
  locate(relative: string, origin: string, followLink = true): string {
    const refuse = (problem: string): never => {
      throw new JenyError(
        'unsafe-path',
        `${origin}: the path "${relative}" ${problem}. Check the values and the names.`,
      );
    };
    const names = relative.split(/[/\\]/);
    if (path.isAbsolute(relative) || relative.includes('//') || names.includes('..'))
      refuse(`leads outside ${this.#show(this.root)}`);
    if (relative.includes('\0')) refuse('holds a NUL character');
    if (names.some((name) => name.length > LONGEST_NAME / 4 && Buffer.byteLength(name) > LONGEST_NAME)) {
      refuse(`has a name of over ${LONGEST_NAME} bytes`);
    }
    const wanted = path.resolve(this.root, relative);
    if (wanted === this.root) refuse('names no file');
    const folder = this.#folder(path.dirname(wanted));
    const entry = path.join(folder.real, path.basename(wanted));
    const file = folder.exists && followLink ? followLinks(entry) : entry;
    if (file === undefined) return refuse('is a loop of links');
    if (!isWithin(this.root, file)) refuse(`leads through a link to ${this.#show(file)}, outside the target`);
    if (/(^|[/\\])\.git[. ]*([/\\]|$)/i.test(`${relative}/${relativePath(this.root, file)}`)) refuse('leads into .git');
    return file;
  }

  #folder(folder: string): { real: string; exists: boolean } {
    let known = this.#folders.get(folder);
    if (!known) {
      const above = folder === this.root ? undefined : this.#folder(path.dirname(folder));
      const entry = above ? path.join(above.real, path.basename(folder)) : folder;
      const real = followLinks(entry) ?? entry;
      known = { real, exists: lstatOf(real) !== undefined };
      this.#folders.set(folder, known);
    }
    return known;
  }
}

/** Unlike realpath, this follows a link that dangles. */
function followLinks(start: string): string | undefined {
  let file = start;
  for (let hops = 0; hops < MOST_LINKS; hops++) {
    if (!lstatOf(file)?.isSymbolicLink()) return file;
    const next = path.resolve(path.dirname(file), readlinkSync(file));
    file = path.join(realPath(path.dirname(next)), path.basename(next));
  }
  return undefined;
}
