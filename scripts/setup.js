// Makes a clone ready to run: installs the dependencies and bundles the code, each only when it is missing or stale.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleIfStale } from './bundle.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = modified('node_modules/typescript') && modified('node_modules/.package-lock.json');

if (installed < modified('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
}
await bundleIfStale();
