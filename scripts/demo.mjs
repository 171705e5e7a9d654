// Generates a TypeScript library in a temporary folder, grows it by a snippet, and shows what that changed.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
if (!fs.existsSync(path.join(root, 'dist', 'cli.cjs'))) await import('./prepare.mjs');

const home = fs.mkdtempSync(path.join(tmpdir(), 'jeny-demo-'));
const env = { PATH: process.env.PATH, TERM: process.env.TERM, NO_COLOR: process.env.NO_COLOR, HOME: home };
fs.writeFileSync(path.join(home, '.gitconfig'), '[user]\nname = Demo\nemail = demo@example.com\n');
fs.cpSync(path.join(root, 'examples', 'ts-library'), path.join(home, 'ts-library'), { recursive: true });

function run(folder, line) {
  console.log(`\n$ ${line}`);
  const [program, ...args] = line.split(' ');
  const command = program === 'jeny' ? [process.execPath, path.join(root, 'bin', 'jeny.cjs')] : [program];
  execFileSync(command[0], [...command.slice(1), ...args], { cwd: path.join(home, folder), env, stdio: 'inherit' });
}

try {
  run('.', 'jeny generate ts-library text-kit -d name:text_kit --defaults');
  run('text-kit', 'jeny --git snippet function -d function_name:word_count');
  run('text-kit', 'git --no-pager show --format=%s');
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
