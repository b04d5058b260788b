// What `bin/reannotate.js` is to the npm package. Bytecode needs CommonJS, which has no top-level `await`.
import { main } from '../src/cli/main.ts';

/** A process that is smaller than this is left to the engine's own pace, which is faster. */
const relaxedBytes = 215e6;
const pauseMilliseconds = 30;
const allowedGrowthBytes = 20e6;

/**
 * Bun's engine lets the heap grow to three times what is alive before it collects, and an executable cannot set that
 * factor. So a large run collects its young objects often, which is cheap, and all once the survivors have grown.
 */
function paceCollections() {
  let alive = 0;
  const collect = () => {
    if (process.memoryUsage.rss() < relaxedBytes) return;
    const survivors = process.getBuiltinModule('bun:jsc').edenGC();
    if (survivors > alive + allowedGrowthBytes) alive = globalThis.Bun.gc(true);
  };
  setInterval(collect, pauseMilliseconds).unref();
}

if (process.env.REANNOTATE_DEBUG === '1') Error.stackTraceLimit = 50;
paceCollections();
void main();
