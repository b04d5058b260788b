// Inspects the sample JAR, edits it and shows the result. Where there is a `java`, it also runs the JAR before and after.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const launcher = fileURLToPath(new URL('../bin/reannotate.js', import.meta.url));
const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
const hasJava = spawnSync(java, ['-version']).status === 0;
const cwd = mkdtempSync(join(tmpdir(), 'reannotate-demo-'));

function show(name, [command, ...first], args) {
  console.log(`\n$ ${name} ${args.map((arg) => (/^[\w./-]+$/.test(arg) ? arg : `'${arg}'`)).join(' ')}`);
  const { status } = spawnSync(command, [...first, ...args], { cwd, stdio: 'inherit' });
  if (status !== 0) throw new Error(`${name} ended with ${status}`);
}

const reannotate = (args) => show('reannotate', [process.execPath, launcher], args);
const runJar = (jar) => hasJava && show('java', [java], ['-jar', jar]);

try {
  copyFileSync(new URL('app.jar', import.meta.url), join(cwd, 'app.jar'));
  reannotate(['inspect', 'app.jar', '--in', 'Foobar', '--in', 'User']);
  runJar('app.jar');
  reannotate([
    'set',
    'app.jar',
    '@Something(someProperty = "another value")',
    '--on',
    'com.acme.Foobar',
    '-o',
    'patched.jar',
  ]);
  reannotate(['inspect', 'patched.jar', '--on', 'Foobar']);
  runJar('patched.jar');
  reannotate(['set', 'app.jar', '@Something(someProperty = "{{text}}")', '--defer', 'text', '--agent', 'patch.jar']);
  if (hasJava) show('java', [java], ['-javaagent:patch.jar', '-Dtext=chosen at start', '-jar', 'app.jar']);
  if (!hasJava) console.log('\nThere is no java here, so the JARs were not run.');
} finally {
  rmSync(cwd, { recursive: true });
}
