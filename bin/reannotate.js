#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';

// Node reads a module's source map while it loads the module, so this has to come before the import.
if (process.env.REANNOTATE_DEBUG === '1') {
  process.setSourceMapsEnabled(true);
  Error.stackTraceLimit = 50;
}
const { main } = await import('../dist/cli/main.js');

// A run lasts a few seconds. That is too short for the JIT compiler to win back the time that it spends on inlining.
setFlagsFromString('--no-turbo-inlining');
await main();
