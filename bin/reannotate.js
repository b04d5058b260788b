#!/usr/bin/env node
// Node reads a module's source map while it loads the module, so this has to come before the import.
if (process.env.REANNOTATE_DEBUG === '1') {
  process.setSourceMapsEnabled(true);
  Error.stackTraceLimit = 50;
}
const { main } = await import('../dist/cli/main.js');

await main();
