import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { BIN } from './sandbox.js';

export const KEYS = { enter: '\r', down: '\x1b[B', space: ' ', ctrlC: '\x03' };

/** Runs jeny in a pseudo-terminal, through util-linux's `script`. */
export function atTerminal(box, args, env = {}) {
  const line = `stty cols 120 rows 40; exec '${process.execPath}' '${BIN}' ${args}`;
  const child = spawn('script', ['-qefc', line, '/dev/null'], {
    cwd: box.dir,
    env: { ...box.env, TERM: 'xterm', SHELL: '/bin/sh', ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let raw = '';
  let seen = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => (raw += text));
  const ended = new Promise((resolve) => child.on('close', resolve));
  return {
    /** Waits for new output that holds `prompt`, then presses the keys. */
    async answer(prompt, ...keys) {
      await vi.waitUntil(() => stripVTControlCharacters(raw.slice(seen)).includes(prompt), {
        timeout: 60_000,
        interval: 20,
      });
      seen = raw.length;
      for (const key of keys) child.stdin.write(key);
    },
    end: async () => ({ code: await ended, raw, screen: stripVTControlCharacters(raw) }),
  };
}
