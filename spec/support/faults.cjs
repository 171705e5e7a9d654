// Preloaded into the built command. It counts every write and every git command, and at step FAULT_AT either makes
// that one fail or kills the process. FAULT_LOG gets the steps of a whole run.
const childProcess = require('node:child_process');
const fs = require('node:fs');

const { FAULT, FAULT_AT, FAULT_LOG } = process.env;
const { writeFileSync } = fs;
const steps = [];
let isInside = false;

function intercept(module, name, counts, fail) {
  const original = module[name];
  module[name] = (...args) => {
    if (isInside || !counts(...args)) return original(...args);
    if (steps.push(`${name} ${args.slice(0, name === 'spawn' ? 2 : 1)}`) === Number(FAULT_AT)) {
      return FAULT === 'kill' ? process.kill(process.pid, 'SIGKILL') : fail(original, args);
    }
    isInside = true;
    try {
      return original(...args);
    } finally {
      isInside = false;
    }
  };
}

function diskFull() {
  throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });
}

const WRITES = 'appendFile chmod copyFile mkdir rename rm rmdir symlink unlink utimes writeFile'.split(' ');
for (const name of WRITES) intercept(fs, `${name}Sync`, () => true, diskFull);
intercept(fs, 'openSync', (_, flags) => flags === 'wx', diskFull);
intercept(
  childProcess,
  'spawn',
  () => true,
  (spawn, [, , options]) => spawn('sh', ['-c', 'echo broken >&2; exit 128'], options),
);

process.on('exit', () => {
  isInside = true;
  if (FAULT_LOG) writeFileSync(FAULT_LOG, steps.join('\n'));
});
