// Bundles the command and the library into dist/, split so that a run loads only what it uses.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const PUBLIC_TYPES = ['index.d.ts', 'types.d.ts', 'errors.d.ts'];

/** yargs measures text for its help on every run. The real measurer is slow to load, and ASCII needs none. */
const lazyStringWidth = {
  name: 'lazy-string-width',
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ namespace, resolveDir }) =>
      namespace === 'lazy' ? undefined : { path: path.relative('.', resolveDir), namespace: 'lazy' },
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, (module) => ({
      resolveDir: path.resolve(module.path),
      contents: `export default (text, options) => /^[ -~]*$/.test(text) ? text.length : require('string-width').default(text, options);`,
    }));
  },
};

const { outputFiles, metafile } = await build({
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // cosmiconfig names TypeScript for a kind of config file that jeny does not read.
  external: ['@napi-rs/xattr', 'typescript'],
  define: { 'import.meta.url': '__moduleUrl' },
  legalComments: 'none',
  plugins: [lazyStringWidth],
  metafile: true,
  write: false,
});

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist/chunks', { recursive: true });
for (const file of outputFiles) fs.writeFileSync(file.path, await toCommonJs(file.text));
fs.writeFileSync('dist/index.mjs', "export { generate, JenyError, snippets } from './index.cjs';\n");
fs.writeFileSync('dist/LICENSES.txt', licenceNotices(Object.keys(metafile.inputs)));
writeTypes();

/** esbuild splits only ES modules, but Node starts CommonJS markedly faster. */
async function toCommonJs(source) {
  const { code } = await transform(source, { format: 'cjs', platform: 'node', minifyWhitespace: true, lineLimit: 200 });
  const url = code.includes('__moduleUrl')
    ? 'const __moduleUrl=require("node:url").pathToFileURL(__filename).href;'
    : '';
  return `"use strict";${url}${code}`.replace(
    /\bimport\(\s*("\.[^"]+\.cjs")\s*\)/g,
    'Promise.resolve().then(()=>require($1))',
  );
}

function licenceNotices(inputs) {
  const folders = new Set(inputs.map((input) => /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0]));
  const notices = [...folders]
    .filter((folder) => folder && fs.existsSync(folder))
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
      const file = fs.readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
      return `${name} ${version} (${license})\n\n${file ? fs.readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}\n`;
    });
  return ['jeny bundles these packages.\n', ...notices].join(`\n${'-'.repeat(72)}\n\n`);
}

function writeTypes() {
  const compiler = 'node_modules/typescript/bin/tsc';
  const flags = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--noCheck',
    '--rootDir',
    '.',
    '--outDir',
    'dist/all-types',
  ];
  execFileSync(process.execPath, [compiler, ...flags], { stdio: 'inherit' });
  fs.mkdirSync('dist/types');
  for (const name of PUBLIC_TYPES) fs.renameSync(`dist/all-types/src/${name}`, `dist/types/${name}`);
  fs.rmSync('dist/all-types', { recursive: true });
}
