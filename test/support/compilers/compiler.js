// Any compiler for the JVM, run as its users run it. Starting one takes seconds, so its results are kept in `.cache`.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { run } from '../cli.js';
import { filesIn, folderWith } from '../files.js';
import { judge } from '../judge.js';
import { cacheFolder, fetchJars } from '../maven/maven.js';

/**
 * `artifacts` are the Maven coordinates of the compiler and its run time. `args` gives the arguments of its `main` class
 * from `{classpath, output, files}`. A source that is one string is the file `Source.${extension}`.
 */
export function defineCompiler({ name, artifacts, extension, main, args, jdk = judge }) {
  const jars = () => fetchJars(name.replace(/\W+/g, '-'), artifacts);
  const compile = async (sources, { classpath = [], options = [] } = {}) => {
    const texts = typeof sources === 'string' ? { [`Source.${extension}`]: sources } : sources;
    const key = fingerprint([artifacts, main, String(args), jdk.version, options, texts, classpath.map(contentOf)]);
    const kept = join(cacheFolder, 'compiled', key);
    if (!existsSync(kept)) {
      mkdirSync(join(cacheFolder, 'compiled'), { recursive: true });
      const [folder, output] = [folderWith(texts), mkdtempSync(`${kept}-`)];
      const files = Object.keys(texts).map((path) => join(folder, path));
      const given = args({ classpath: [...classpath, ...jars()].join(delimiter), output, files });
      const java = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', jars().join(delimiter)];
      const { code, stdout, stderr } = await run(jdk.tool('java'), [...java, main, ...options, ...given]);
      if (code === 0 && !existsSync(kept)) renameSync(output, kept);
      rmSync(output, { recursive: true, force: true });
      if (code !== 0) throw new Error(`${name} ended with ${code}:\n${stdout}${stderr}`);
    }
    const classes = folderWith({});
    cpSync(kept, classes, { recursive: true });
    return classes;
  };
  return { name, jars, compile, toString: () => name };
}

const fingerprint = (data) => createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 32);
const contentOf = (path) => (statSync(path).isDirectory() ? filesIn(path) : basename(path));
