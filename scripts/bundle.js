// The code in `dist` is a bundle, since loading each module apart tripled the start-up time.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const stamp = join(dist, '.sources.sha256');

/** Hashes content, not times: a change of branch or a deleted file can leave every source older than `dist`. */
export function hashOfSources(...moreFiles) {
  const sources = readdirSync(join(root, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join('src', name));
  const hash = createHash('sha256');
  for (const path of [...sources.sort(), 'scripts/bundle.js', 'tsconfig.json', 'package.json', ...moreFiles]) {
    hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  }
  return hash.digest('hex');
}

/** Empties `dist`, and writes the code and its source maps there. It checks no types. */
export async function bundle() {
  const hash = hashOfSources();
  const { build } = await import('rolldown');
  rmSync(dist, { recursive: true, force: true });
  await build({
    cwd: root,
    input: { index: 'src/index.ts', 'cli/main': 'src/cli/main.ts' },
    external: (id) => !/^(?:\.|src\/|@bomb\.sh\/)/.test(id) && !isAbsolute(id),
    platform: 'node',
    output: {
      dir: dist,
      chunkFileNames: '[name]-[hash].js',
      comments: { legal: true, annotation: false, jsdoc: false },
      // Node parses the bundle at every start. Lines and the names of functions stay, since an uncaught error shows them.
      minify: { compress: false, mangle: { keepNames: true }, codegen: { removeWhitespace: false, asciiOnly: true } },
      sourcemap: true,
    },
  });
  writeFileSync(stamp, hash);
}

export async function bundleIfStale() {
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hashOfSources()) await bundle();
}
