import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readlinkSync, readSync, type Stats } from 'node:fs';
import { JenyError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { lstatOf } from '../paths.js';
import { type Decoded, decode } from '../text/encoding.js';

export interface FileContent {
  kind: 'file';
  bytes: Buffer;
  mode: number;
}

/** What stands, or will stand, at a path. */
export type Content =
  | FileContent
  /** Never loaded: it is streamed from `source`. */
  | { kind: 'large'; source: string; mode: number; size: number; changedAt: number }
  | { kind: 'link'; target: string }
  | { kind: 'folder'; mode: number };

export function fileOf(bytes: Buffer, mode = 0o644): FileContent {
  return { kind: 'file', bytes, mode };
}

/** Follows no link. */
export function readContent(file: string, stats: Stats | undefined = lstatOf(file)): Content | undefined {
  if (!stats) return undefined;
  const mode = stats.mode & 0o7777;
  if (stats.isSymbolicLink()) return { kind: 'link', target: readlinkSync(file) };
  if (stats.isDirectory()) return { kind: 'folder', mode };
  if (!stats.isFile())
    throw new JenyError('conflict', `${file} is a pipe, a socket or a device, not a file. Move it away.`);
  if (stats.size > LIMITS.textBytes)
    return { kind: 'large', source: file, mode, size: stats.size, changedAt: stats.mtimeMs };
  return fileOf(readFileSync(file), mode);
}

export function textIn(content: Content | undefined): Decoded | undefined {
  return content?.kind === 'file' ? decode(content.bytes) : undefined;
}

export function modeOf(content: Content | undefined): number | undefined {
  return content && 'mode' in content ? content.mode : undefined;
}

/** Modes aside. */
export function isSame(a: Content | undefined, b: Content | undefined): boolean {
  if (a?.kind === 'file' && b?.kind === 'file') return a.bytes.equals(b.bytes);
  if (a?.kind === 'large' && b?.kind === 'large') {
    if (a.size !== b.size) return false;
    if (a.source === b.source) return a.changedAt === b.changedAt;
  } else if (a?.kind === 'large' || b?.kind === 'large') {
    if (sizeOf(a) !== sizeOf(b)) return false;
  }
  return fingerprintOf(a) === fingerprintOf(b);
}

export function fingerprintOf(content: Content | undefined): string {
  if (!content) return 'absent';
  if (content.kind === 'folder') return 'folder';
  if (content.kind === 'link') return `link:${content.target}`;
  const hash = createHash('sha1');
  if (content.kind === 'file') hash.update(content.bytes);
  else for (const chunk of chunksOf(content.source)) hash.update(chunk);
  return hash.digest('hex');
}

/** The buffer is reused: be done with a chunk before taking the next. */
export function* chunksOf(file: string): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(1 << 20);
  const descriptor = openSync(file, 'r');
  try {
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer))
      yield buffer.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

export function tooLarge(shown: string, wayOut: string): JenyError {
  return new JenyError('limit', `${shown}: text of over 64 MiB is too large to render or edit. ${wayOut}`);
}

function sizeOf(content: Content | undefined): number {
  if (content?.kind === 'file') return content.bytes.length;
  return content?.kind === 'large' ? content.size : -1;
}
