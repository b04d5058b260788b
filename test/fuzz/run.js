// npm run fuzz -- [COUNT] [FIRST]
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'rolldown';
import * as library from '../../dist/index.js';
import { projectPath } from '../support/files.js';
import { fuzzer } from './mutations.js';

const [count = 200_000, first = 0] = process.argv.slice(2).map(Number);
// From there the bundle finds the packages that it loads at run time.
const seedTools = projectPath('node_modules/.cache/reannotate/seed-tools.mjs');
await build({ input: projectPath('test/fuzz/seed-tools.js'), platform: 'node', output: { file: seedTools } });
const run = await fuzzer(library, await import(pathToFileURL(seedTools)));

// A hang never gives this thread back, so another one watches.
const current = new Int32Array(new SharedArrayBuffer(4));
const watchdog = `const { workerData: current } = require('node:worker_threads');
  for (let last; ; ) {
    Atomics.wait(current, 0, (last = current[0]), 20_000);
    if (current[0] !== last) continue;
    require('node:fs').writeSync(2, 'input ' + last + ' hangs\\n');
    process.kill(process.pid, 'SIGKILL');
  }`;
new Worker(watchdog, { eval: true, workerData: current }).unref();

const tally = {};
let crashes = 0;
for (let index = first; index < first + count; index++) {
  Atomics.store(current, 0, index);
  try {
    const { kind, outcome } = await run(index);
    (tally[kind] ??= { result: 0, refusal: 0 })[outcome]++;
  } catch ({ message, cause }) {
    crashes++;
    console.error(message, '\n', (cause.cause ?? cause).stack);
  }
}
console.table(tally);
console.log(`${count - crashes} passed, ${crashes} failed`);
process.exitCode = crashes ? 1 : 0;
