// Compiles the command into one file with Bun. The source keeps to Node's API, and knows nothing of Bun.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashOfSources } from './bundle.js';

const bunVersion = '1.5.0';

/** Each platform by Node's name for it, with Bun's name. */
export const platforms = {
  'linux-x64': 'linux-x64',
  'linux-arm64': 'linux-aarch64',
  'linux-x64-musl': 'linux-x64-musl',
  'linux-arm64-musl': 'linux-aarch64-musl',
  'darwin-x64': 'darwin-x64',
  'darwin-arm64': 'darwin-aarch64',
  'windows-x64': 'windows-x64',
};
const isMusl = process.platform === 'linux' && !process.report.getReport().header.glibcVersionRuntime;
export const hostPlatform = `${process.platform.replace('win32', 'windows')}-${process.arch}${isMusl ? '-musl' : ''}`;

const root = fileURLToPath(new URL('..', import.meta.url));
export const buildFolder = join(root, 'build');
export const workFolder = join(buildFolder, 'work');
const suffixOf = (platform) => (platform.startsWith('windows') ? '.exe' : '');
export const executableOf = (platform) => join(buildFolder, `reannotate-${platform}${suffixOf(platform)}`);
export const checksumOf = (platform) =>
  createHash('sha256')
    .update(readFileSync(executableOf(platform)))
    .digest('hex');

/** Bun is no dependency of the package: each platform's copy is 60 MB or more, and only this script needs it. */
function fetchBun(platform) {
  if (!platforms[platform]) throw new Error(`Bun has no build that we use for ${platform}.`);
  const name = `@oven/bun-${platforms[platform]}`;
  const folder = join(root, '.cache/bun', `${platform}-${bunVersion}`);
  const [bun, done] = [join(folder, 'node_modules', name, `bin/bun${suffixOf(platform)}`), join(folder, 'fetched')];
  if (!existsSync(done)) {
    mkdirSync(folder, { recursive: true });
    // `--force`, because the package may be for another platform.
    execSync(`npm install --force --no-save --ignore-scripts --no-audit --no-fund --prefix . ${name}@${bunVersion}`, {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    writeFileSync(done, '');
  }
  return bun;
}

/** A bundler cannot follow `createRequire`, which the source uses for what must load late or is not a module. */
const followCreateRequire = {
  name: 'follow-create-require',
  transform: {
    filter: { id: /\.ts$/, code: 'createRequire(import.meta.url)(' },
    // The padding keeps the columns, so that the source map stays true.
    handler: (code) => ({
      code: code.replace(/createRequire\(import\.meta\.url\)(?=\()/g, (call) => 'require'.padStart(call.length)),
      map: null,
    }),
  },
};

/** CommonJS with all the dependencies. What the source imports late is a chunk of its own, and so still runs late. */
async function bundleWhole() {
  const { build } = await import('rolldown');
  const dir = join(workFolder, 'bundle');
  rmSync(dir, { recursive: true, force: true });
  await build({
    cwd: root,
    input: { reannotate: 'scripts/executable-entry.js' },
    platform: 'node',
    plugins: [followCreateRequire],
    output: {
      dir,
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      dynamicImportInCjs: false,
      sourcemap: true,
    },
  });
  return join(dir, 'reannotate.cjs');
}

function compile(script, platform) {
  const unfinished = join(workFolder, `reannotate${suffixOf(platform)}`);
  const flags = [
    ...['--compile', '--bytecode', '--sourcemap', '--input-sourcemaps'],
    // By default, Bun would take a `.env` file in the user's folder for the environment, and obey a `bunfig.toml` there.
    ...['--no-compile-autoload-dotenv', '--no-compile-autoload-bunfig'],
    // A run is short, so code has to prove hot for longer before a second core is spent on compiling it.
    '--compile-jit-policy=4',
    ...[`--target=bun-${platform}`, `--compile-executable-path=${fetchBun(platform)}`],
  ];
  execFileSync(fetchBun(hostPlatform), ['build', ...flags, script, '--outfile', unfinished], { cwd: root });
  renameSync(unfinished, executableOf(platform));
}

const stampOf = (platform) => join(workFolder, `${platform}.sha256`);
const currentHash = () => hashOfSources('scripts/executable.js', 'scripts/executable-entry.js', 'package-lock.json');

export async function buildExecutables(wanted) {
  const hash = currentHash();
  mkdirSync(workFolder, { recursive: true });
  const script = await bundleWhole();
  for (const platform of wanted) {
    rmSync(stampOf(platform), { force: true });
    compile(script, platform);
    writeFileSync(stampOf(platform), hash);
  }
}

export function isUpToDate(platform) {
  const stamp = stampOf(platform);
  return existsSync(executableOf(platform)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === currentHash();
}
