// Builds `dist`: declarations from tsc, and code as a bundle, since loading each module apart tripled the start-up time.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
await build({
  input: { index: 'src/index.ts', 'cli/main': 'src/cli/main.ts' },
  external: (id) => !/^(?:\.|src\/)/.test(id) && !isAbsolute(id),
  platform: 'node',
  output: { dir: 'dist', chunkFileNames: '[name]-[hash].js', comments: false, sourcemap: true },
});
