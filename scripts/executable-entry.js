// What `bin/reannotate.js` is to the npm package. Bytecode needs CommonJS, which has no top-level `await`.
import { main } from '../src/cli/main.ts';

/** Below this much memory in use, the engine's own pace of collection is the fastest. */
const relaxedBytes = 190e6;
const pauseMilliseconds = 30;
const [allowedGrowth, allowedBytes] = [1.2, 8e6];

/**
 * Bun's engine lets the heap grow to three times what is alive before it collects, and an executable cannot set that
 * factor. So a large run collects young objects often, which is cheap, and all objects once the survivors have grown.
 */
function paceCollections() {
  let alive = 0;
  const collect = () => {
    if (process.memoryUsage.rss() < relaxedBytes) return;
    const survivors = process.getBuiltinModule('bun:jsc').edenGC();
    if (survivors > alive * allowedGrowth + allowedBytes) alive = globalThis.Bun.gc(true);
  };
  setInterval(collect, pauseMilliseconds).unref();
}

if (process.env.REANNOTATE_DEBUG === '1') Error.stackTraceLimit = 50;
paceCollections();
void main();
