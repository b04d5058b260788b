// The JDK as the judge. Each worker starts one JVM for each JDK, and asks it everything.
import { spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { classFilesIn, folderWith, temporary } from './files.js';
import { findJdks } from './jdks.js';

const source = fileURLToPath(new URL('java/Judge.java', import.meta.url));
const encode = (text) => Buffer.from(text, 'utf16le').swap16().toString('base64');
const decode = (word) => Buffer.from(word, 'base64').swap16().toString('utf16le');

/** Spares each test source its first line. */
const preamble =
  'import java.lang.annotation.*; import java.util.*; import static java.lang.annotation.ElementType.*; ' +
  'import static java.lang.annotation.RetentionPolicy.*; ';

export const namesIn = (folder) =>
  classFilesIn(folder)
    .filter((name) => name !== 'module-info.class')
    .map((name) => name.slice(0, -'.class'.length).replaceAll('/', '.'));

class Judge {
  #jdk;
  #process;
  #waiting = [];

  constructor(jdk) {
    this.#jdk = jdk;
    this.version = jdk?.version ?? 'missing';
  }

  get home() {
    return this.#installed().home;
  }

  tool(name) {
    return this.#installed().tool(name);
  }

  toString() {
    return `JDK ${this.version}`;
  }

  ask(...words) {
    this.#process ??= this.#start();
    this.#process.stdout.ref();
    this.#process.stdin.write(`${words.flat().map(encode).join(' ')}\n`);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /**
   * Compiles into a new folder. A string is the source of a file in the package `t`; a map has files by path, each in
   * the package of its folder.
   */
  async compile(sources, { classpath = [], options = [] } = {}) {
    const files = Object.entries(typeof sources === 'string' ? { 't/Source.java': sources } : sources);
    const complete = ([path, text]) => {
      const packageName = path.split('/').slice(0, -1).join('.');
      const isWhole = /-info\.java$/.test(path) || /^\s*package /.test(text);
      return [path, isWhole ? text : `${packageName && `package ${packageName}; `}${preamble}${text}`];
    };
    const [folder, classes] = [folderWith(Object.fromEntries(files.map(complete))), folderWith({})];
    const paths = files.map(([path]) => `${folder}/${path}`);
    const search = ['-cp', [classes, ...classpath].join(delimiter)];
    await this.ask('javac', '-encoding', 'UTF-8', '-proc:none', '-d', classes, search, options, paths);
    return classes;
  }

  /** Packs a folder with the `jar` tool. */
  async jar(folder, ...options) {
    const jar = temporary('app.jar');
    await this.ask('jar', '--create', '--file', jar, options, '-C', folder, '.');
    return jar;
  }

  /** What a main class prints. */
  async run(classpath, mainClass = 't.Main') {
    return (await this.ask('run', [classpath].flat().join(delimiter), mainClass)).trim();
  }

  /** What reflection says of the classes in a folder. */
  async reflect(folder, classpath = []) {
    return (await this.ask('reflect', [folder, ...classpath].join(delimiter), namesIn(folder))).split('\n');
  }

  #installed() {
    if (this.#jdk) return this.#jdk;
    throw new Error('The tests need a JDK 17 or later, and none was found. Set JAVA_HOME, or put javac on the PATH.');
  }

  /** The same for the classes in `folder` as an agent makes them. `named` is a folder with the classes to ask about. */
  async reflectWithAgent(agent, folder, classpath, named) {
    // The users of a generated class come first, since it is defined when they load.
    const names = [...new Set([...namesIn(folder), ...namesIn(named)])];
    return (await this.ask('reflectWithAgent', agent, [folder, ...classpath].join(delimiter), names)).split('\n');
  }

  #start() {
    const java = spawn(
      this.tool('java'),
      ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '--add-opens=java.base/java.lang=ALL-UNNAMED', source],
      {
        // A javac that crashes leaves a file there.
        cwd: folderWith({}),
        stdio: ['pipe', 'pipe', 'inherit'],
      },
    );
    createInterface({ input: java.stdout }).on('line', (line) => {
      const [status, word] = line.split(' ');
      const { resolve, reject } = this.#waiting.shift();
      if (this.#waiting.length === 0) java.stdout.unref();
      if (status === 'ok') resolve(decode(word));
      else reject(new Error(decode(word)));
    });
    java.on('exit', (code) => this.#waiting.forEach(({ reject }) => reject(new Error(`the JVM ended with ${code}`))));
    // The JVM ends when this process does, and so closes its input.
    java.unref();
    return java;
  }
}

const jdks = findJdks();

/**
 * From the oldest JDK to the newest. Without a JDK it holds one judge that fails when it is used: over an empty list,
 * `test.each` would define no test, and a loop would assert nothing.
 */
export const judges = jdks.length > 0 ? jdks.map((jdk) => new Judge(jdk)) : [new Judge()];
export const [judge] = judges;
