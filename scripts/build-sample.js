// Builds samples/app.jar from samples/app. It needs a JDK; run it after changing the sources.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const samples = fileURLToPath(new URL('../samples', import.meta.url));
const tool = (name) => (process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', name) : name);
const sources = readdirSync(join(samples, 'app'), { recursive: true }).filter((name) => name.endsWith('.java'));
const jar = process.argv[2] ?? join(samples, 'app.jar');
const classes = mkdtempSync(join(tmpdir(), 'reannotate-sample-'));
try {
  execFileSync(tool('javac'), ['--release', '11', '-g', '-d', classes, ...sources], { cwd: join(samples, 'app') });
  execFileSync(tool('jar'), ['--create', '--file', jar, '--main-class', 'com.acme.Main', '-C', classes, '.']);
} finally {
  rmSync(classes, { recursive: true });
}
