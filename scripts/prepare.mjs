// Builds jeny when it is installed from a clone or a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

if (!existsSync(`${root}/node_modules/esbuild`)) {
  // A global install passes its settings on to the clone's own install, which then leaves out the build's tools.
  const isInherited = (name) => /^npm_config_(global|location|prefix|omit|production)$/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: root, env, stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');
