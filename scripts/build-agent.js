// Compiles jvm/agent and its API into src/deliver/destinations/agent/runtime.ts, so that making an agent needs no JDK.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { filesIn, folderWith, projectPath } from '../test/support/files.js';
import { jdkOfAtLeast } from '../test/support/jdks.js';

const folders = ['jvm/agent', 'jvm/agent-api/src/main/java'].map(projectPath);

export function fingerprintOfSource() {
  const files = folders.flatMap((folder) => Object.entries(filesIn(folder)));
  const texts = files.map(([name, text]) => [name, String(text).replaceAll('\r', '')]);
  return createHash('sha256').update(JSON.stringify(texts)).digest('hex');
}

/** The classes in Base64, by the names of their entries. */
export function compileRuntime(jdk) {
  const classes = folderWith({});
  const sources = folders.flatMap((folder) => Object.keys(filesIn(folder)).map((name) => join(folder, name)));
  execFileSync(jdk.tool('javac'), [
    '--release',
    '8',
    '-g:none',
    '-Xlint:all,-options',
    '-Werror',
    '-d',
    classes,
    ...sources,
  ]);
  return Object.fromEntries(Object.entries(filesIn(classes)).map(([name, bytes]) => [name, bytes.toString('base64')]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const jdk = jdkOfAtLeast(17);
  const text = `// Written by scripts/build-agent.js from jvm/agent.
export const compiledBy = ${jdk.version};
export const sourceFingerprint = '${fingerprintOfSource()}';
export const runtimeClasses: Readonly<Record<string, string>> = ${JSON.stringify(compileRuntime(jdk), null, 2)};
`;
  writeFileSync(projectPath('src/deliver/destinations/agent/runtime.ts'), text);
}
