#!/usr/bin/env node
const { main } = require('./load.cjs').loadCommand();

// Should a user's promise never settle, Node ends by itself, and that is no success.
process.exitCode = 1;
// Exits at once, since a hook's or a command's stray child must not keep jeny waiting.
main(process.argv.slice(2)).then(process.exit);
