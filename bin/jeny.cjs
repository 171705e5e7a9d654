#!/usr/bin/env node
// Exits at once, since a hook's or a command's stray child must not keep jeny waiting.
require('../dist/cli.cjs').main(process.argv.slice(2)).then(process.exit);
