// How the plugins unpack and start the executable.
import * as fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { buildExecutables, executableOf, hostPlatform, isUpToDate } from '../../../scripts/executable.js';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';
import { installPlugins, version } from './plugins.js';

const driver = `package io.github.reannotate.launcher;
  import java.nio.file.Path;
  import java.util.List;
  public class Driver {
    public static void main(String[] a) throws Exception {
      if (a[0].equals("classifier")) {
        for (int i = 1; i < a.length; i += 3) System.out.println(Platform.classifier(a[i], a[i + 1], a[i + 2]));
        return;
      }
      try {
        Log log = new Log(line -> {}, System.err::println, System.err::println, System.err::println);
        Path program = a[0].equals("start") ? Path.of(a[1]) : PackedExecutable.unpacked(() -> {
          System.err.println("unpacking");
          return Path.of(a[1]);
        }, Path.of(a[2]), log);
        new Command(program, null, log).run(List.of("check", "${projectPath('samples/app.jar')}")).requireSuccess();
        System.out.print(program);
      } catch (Failure failure) {
        System.out.print(failure.getMessage());
      }
    }
  }`;

let drive;
const packed = projectPath(`build/work/${hostPlatform}.gz`);

beforeAll(async () => {
  await installPlugins();
  const launcher = projectPath(`jvm/launcher/target/reannotate-launcher-${version}.jar`);
  const libraries = [launcher, ...fetchJars('gson', ['com.google.code.gson:gson:2.13.2'])];
  const classes = await judge.compile(
    { 'io/github/reannotate/launcher/Driver.java': driver },
    { classpath: libraries },
  );
  const java = ['-cp', [classes, ...libraries].join(delimiter), 'io.github.reannotate.launcher.Driver'];
  drive = (args, XDG_CACHE_HOME) => run(judge.tool('java'), [...java, ...args], { env: { XDG_CACHE_HOME } });
});

test('builds that start together unpack it once into a private folder, and a damaged copy is replaced', async () => {
  const [home, fallback] = [folderWith({}), temporary('fallback')];
  const unpack = () => drive(['unpack', packed, fallback], home);
  const results = await Promise.all([unpack(), unpack(), unpack()]);
  const [{ stdout: program }] = results;
  expect(results.map(({ stdout }) => stdout)).toEqual([program, program, program]);
  expect(results.map(({ stderr }) => stderr).sort()).toEqual(['', '', 'unpacking\n']);
  expect(dirname(dirname(program))).toBe(join(home, 'reannotate'));
  expect(fs.statSync(join(home, 'reannotate')).mode & 0o777).toBe(0o700);
  expect(fs.statSync(packed).size).toBeLessThan(fs.statSync(program).size * 0.6);

  fs.appendFileSync(program, 'x');
  expect(await unpack()).toMatchObject({ stdout: program, stderr: 'unpacking\n' });
  expect(fs.existsSync(fallback)).toBe(false);
});

test("without a usable cache, it goes into the build's folder", async () => {
  const fallback = temporary('fallback');
  const { stdout, stderr } = await drive(['unpack', packed, fallback], temporary('a file', ''));
  expect(dirname(dirname(stdout))).toBe(fallback);
  expect(stderr).toContain('cannot be used');
});

test.each([
  ['another program', () => gzipSync('#!/bin/sh\n')],
  ['a download that is cut off', () => fs.readFileSync(packed).subarray(0, 1 << 20)],
])('%s is refused', async (_, content) => {
  const home = folderWith({});
  const { stdout } = await drive(['unpack', temporary('other.gz', content()), temporary('fallback')], home);
  expect(stdout).toMatch(/other\.gz is damaged, or is not the executable that this plugin was built with/);
  expect(Object.keys(filesIn(home))).toEqual([expect.stringMatching(/\/lock$/)]);
});

test('the C library of the JVM picks the executable on Linux', async () => {
  const cases = [
    ['linux', 'amd64', '/usr/lib/x86_64-linux-gnu/libc.so.6', 'linux-x86_64'],
    ['linux', 'amd64', '/lib/ld-musl-x86_64.so.1', 'linux-x86_64-musl'],
    ['linux', 'aarch64', '/lib/ld-musl-aarch64.so.1', 'linux-aarch_64-musl'],
    ['mac os x', 'aarch64', '', 'osx-aarch_64'],
    ['windows 11', 'amd64', '', 'windows-x86_64'],
  ];
  const { stdout } = await drive(['classifier', ...cases.flatMap((each) => each.slice(0, 3))]);
  expect(stdout.trim().split('\n')).toEqual(cases.map((each) => each[3]));
});

function program(content, mode = 0o755) {
  const path = temporary('reannotate', content);
  fs.chmodSync(path, mode);
  return path;
}

async function forMusl() {
  const platform = `${hostPlatform}-musl`;
  if (!isUpToDate(platform)) await buildExecutables([platform]);
  return executableOf(platform);
}

const asOnBareAlpine = '#!/bin/sh\necho "Error loading shared library libstdc++.so.6: No such file" >&2; exit 127';

test.each([
  // If this machine has musl too, that starts the program, and misses its C++ library.
  ['is made for musl', forMusl, /another C library|apk add/],
  ['lacks a library', () => program(asOnBareAlpine), /libstdc\+\+\.so\.6.*apk add libstdc\+\+ libgcc/],
  ['may not be run', () => program('#!/bin/sh', 0o644), /may not be run/],
  ['is killed at once', () => program('#!/bin/sh\nkill -ILL $$'), /exit code 132.*not made for this system/],
])('one message says why a program that %s cannot start', async (_, path, reason) => {
  const { stdout, stderr } = await drive(['start', await path()]);
  expect(stdout).toMatch(new RegExp(`^Cannot start .*(?:${reason.source}).* reannotate\\.executable\\.$`));
  expect(stderr).toBe('');
});
