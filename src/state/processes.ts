import { readFileSync } from 'node:fs';
import { errnoOf } from '../errors.js';

/** `pid-start`. Where the system tells the start time, a reused process id cannot pass for the old process. */
export function identityOf(pid: number): string {
  return `${pid}-${statusOf(pid)?.start ?? 0}`;
}

/** `identity` may have more after the start time. */
export function isAlive(identity: string): boolean {
  const [pid = 0, start = 0] = identity.split('-').map(Number);
  if (!(pid > 0)) return false;
  const status = statusOf(pid);
  if (status) return !status.isZombie && status.start === start;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errnoOf(error) === 'EPERM';
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

function statusOf(pid: number): { start: number; isZombie: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { start: Number(fields[19]), isZombie: fields[0] === 'Z' };
  } catch {
    return undefined;
  }
}
