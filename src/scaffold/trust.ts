import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Context } from '../context.js';
import { JenyError } from '../errors.js';
import { userFolder } from '../paths.js';
import { piecesOf, sizeOf } from '../plan/content.js';
import type { Step } from '../plan/plan.js';
import type { Command } from '../values/commands.js';
import type { Entry, Scaffold } from './scaffold.js';

/** Whether the scaffold's commands run. A yes at a terminal is remembered for these commands of this very scaffold. */
export async function mayRun(
  scaffold: Scaffold,
  commands: ReadonlyMap<Command, Step>,
  { options, host, notices }: Context,
): Promise<boolean> {
  const shown = [...commands.values()].map(({ description }) => description);
  const skip = (): boolean => Boolean(notices.note(`Commands not run: ${shown.join('; ')}`));
  if (options.run === false) return skip();
  if (options.trust || options.dryRun) return true;
  const memo = path.join(
    userFolder('state'),
    'trusted',
    digestOf(scaffold.entries, [scaffold.document.value, ...commands.keys()]),
  );
  if (existsSync(memo)) return true;
  if (!host.ask) {
    const list = shown.map((command) => `\n  ${command}`).join('');
    throw new JenyError(
      'untrusted',
      `${scaffold.shown} runs commands. Read them, then add --trust to run them or --no-run to skip them:${list}`,
    );
  }
  if (!(await host.ask.trust(scaffold.shown, shown))) return skip();
  mkdirSync(path.dirname(memo), { recursive: true, mode: 0o700 });
  writeFileSync(memo, '');
  return true;
}

/** Changes with any name or byte in the entries. */
export function digestOf(entries: readonly Entry[], more: unknown[] = []): string {
  const hash = createHash('sha256').update(JSON.stringify(more));
  for (const entry of entries) {
    const content = entry.read();
    hash.update(JSON.stringify([entry.path, content.kind, sizeOf(content)]));
    for (const piece of piecesOf(content)) hash.update(piece);
  }
  return hash.digest('hex');
}
