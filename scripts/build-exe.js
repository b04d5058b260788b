// npm run build:exe [-- --all]: the executable for this platform, or for all, with their checksums.
import { rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import {
  buildExecutables,
  buildFolder,
  checksumOf,
  executableOf,
  hostPlatform,
  isUpToDate,
  platforms,
} from './executable.js';

const { all } = parseArgs({ options: { all: { type: 'boolean' } } }).values;
await buildExecutables(all ? Object.keys(platforms) : [hostPlatform]);

// An executable from older sources must not be shipped beside the new ones.
const sums = [];
for (const platform of Object.keys(platforms)) {
  const file = executableOf(platform);
  if (isUpToDate(platform)) {
    sums.push(`${checksumOf(platform)}  ${basename(file)}\n`);
    console.log(relative('.', file));
  } else rmSync(file, { force: true });
}
writeFileSync(join(buildFolder, 'SHA256SUMS'), sums.join(''));
