/** Below this, V8 optimises too little for the setting to matter, and making it has a cost. */
const MANY_FILES = 1000;

let isTuned = false;

/**
 * Over thousands of files V8 spends more on inlining than a run this short gets back: about a tenth of its time.
 * The setting holds for the whole process, so it is the command's to make and not the library's.
 */
export function tuneFor(files: number): void {
  if (isTuned || files < MANY_FILES) return;
  isTuned = true;
  process.getBuiltinModule?.('node:v8').setFlagsFromString('--no-turbo-inlining');
}
