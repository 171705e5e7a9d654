// Builds jeny when it is installed from a clone or a git URL.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fs.realpathSync(fileURLToPath(new URL('..', import.meta.url)));

// For a git URL, npm runs an install of its own in a temporary clone. Under -g that one inherits the flag, with two
// effects: it leaves out the build's tools, and it links the clone, soon deleted, to where the package belongs.
if (!fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) {
  const isInherited = (name) => /^npm_config_(global|location|prefix|omit|production)$/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: root, env, stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');

const prefix = process.env.npm_config_global_prefix;
if (prefix && path.basename(root).startsWith('git-clone')) {
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'jeny');
  if (fs.existsSync(installed) && fs.realpathSync(installed) === root) {
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
}
