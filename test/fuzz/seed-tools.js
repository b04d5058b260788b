// The parts of `src` that make the sound inputs. The library does not export them, so `run.js` bundles this file.
export { readClass } from '../../src/classfile/read-class.ts';
export { writeClass } from '../../src/classfile/write-class.ts';
export { soundIndexes } from './jandex.js';
