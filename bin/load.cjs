// Loads the bundle with the bytecode that the build saved beside it. Another Node rejects that, and compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

/** By the file that holds, or would hold, their bytecode. */
const scripts = new Map();
const modules = new Map();

function load(file) {
  if (modules.has(file)) return modules.get(file).exports;
  // Only Node's own loader can import() the user's modules, as these two do.
  if (/(cosmiconfig|import-module)[^/\\]*$/.test(file)) return require(file);
  // The build writes ASCII only, which V8 holds in half the room.
  const code = readFileSync(file, 'latin1');
  const cache = file.replace(/\.cjs$/, '.cache');
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(`(function(exports,require,module,__filename){${code}\n})`, { filename: file, cachedData });
  scripts.set(cache, script);
  const chunk = { exports: {} };
  modules.set(file, chunk);
  const requireFromChunk = (id) => (id.startsWith('.') ? load(join(dirname(file), id)) : require(id));
  script.runInThisContext()(chunk.exports, requireFromChunk, chunk, file);
  return chunk.exports;
}

exports.scripts = scripts;
exports.loadCommand = () => load(join(__dirname, '..', 'dist', 'cli.cjs'));
