// npm run fuzz -- [COUNT] [FIRST]
import { Worker } from 'node:worker_threads';
import * as library from '../../dist/index.js';
import { fuzzer } from './mutations.js';

const [count = 200_000, first = 0] = process.argv.slice(2).map(Number);
const run = await fuzzer(library);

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
