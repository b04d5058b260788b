// What `bin/reannotate.js` is to the npm package. Bytecode needs CommonJS, which has no top-level `await`.
import { main } from '../src/cli/main.ts';

if (process.env.REANNOTATE_DEBUG === '1') Error.stackTraceLimit = 50;
void main();
