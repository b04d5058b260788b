import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { answers, configured } from '../../support/boot-sample.js';
import { cli, run } from '../../support/cli.js';
import { builtExecutable } from '../../support/executable.js';
import { folderWith, projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { mvn } from '../../support/maven/maven.js';
import { changedEntries } from '../../support/zip.js';

describe.each(['3.5.16', '4.2.0'])('Spring Boot %s', (version) => {
  const app = join(folderWith({}), 'app');
  const [original, edited] = [join(app, 'target/app.jar'), temporary('edited.jar')];

  beforeAll(async () => {
    cpSync(projectPath('samples/boot'), join(app, '..'), { recursive: true });
    mvn(join(app, '..'), 'package', `-Dboot.version=${version}`);
    const result = await cli(
      ['apply', original, 'rules.yaml', '--properties', 'prod.properties', '--strict', '-o', edited],
      { cwd: app },
    );
    expect(result).toMatchObject({ code: 0, stderr: '' });
  });

  test('the untouched JAR serves a path from -D through an agent, and loads a generated type', async () => {
    const agent = temporary('patch.jar');
    const rules = [
      { set: '@GetMapping("{{base.path}}/{name}")', on: ['HelloController#hello'] },
      { generate: 'package com.acme.web; @Retention(RUNTIME) @interface Stage { String value(); }' },
      { add: '@Stage("{{base.path}}")', on: 'HelloController' },
    ];
    await rewrite(original, rules, { agent, defer: 'base.path', strict: true });
    const expected = {
      '/v2/ann': 'hello ann',
      '/hello/ann': 404,
      '/annotations': expect.stringContaining('Stage("/v2")'),
    };
    expect(
      await answers([`-javaagent:${agent}=strict`, '-Dbase.path=/v2', '-jar', original], Object.keys(expected)),
    ).toEqual(expected);
  });

  test("the warning is true that an agent's edit is lost on the component scan", async () => {
    const agent = temporary('patch.jar');
    const { diagnostics } = await rewrite(original, { add: '@Profile("never")', on: 'HelloController' }, { agent });
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'agent-unseen' }]);
    expect(await answers([`-javaagent:${agent}`, '-jar', original], ['/hello/ann'])).toEqual({
      '/hello/ann': 'hello ann',
    });
  });

  test('the original answers on the old paths', async () => {
    const expected = {
      '/hello/ann': 'hello ann',
      '/bye/ann': 'bye ann',
      '/welcome/ann': 'welcome ann',
      '/hi/ann': 404,
    };
    expect(await answers(['-jar', original], Object.keys(expected))).toEqual(expected);
  });

  test('the edited JAR answers on the new paths only, and shows the generated annotation', async () => {
    expect(await answers(['-jar', edited], Object.keys(configured))).toEqual(configured);
    expect(changedEntries(readFileSync(original), readFileSync(edited)).sort()).toEqual([
      'BOOT-INF/classes/com/acme/audit/',
      'BOOT-INF/classes/com/acme/audit/Stage.class',
      'BOOT-INF/classes/com/acme/web/HelloController.class',
      'BOOT-INF/lib/library-1.jar',
    ]);
  });

  test('the executable does the same with nothing on the PATH', async () => {
    const output = temporary('edited.jar');
    const args = ['apply', original, 'rules.yaml', '--properties', 'prod.properties', '--strict', '-o', output];
    const result = await run(await builtExecutable(), args, { cwd: app, env: { PATH: '' } });
    expect(result).toMatchObject({ code: 0, stderr: '' });
    expect(await answers(['-jar', output], Object.keys(configured))).toEqual(configured);
  });

  test('its layers can be extracted and run', async () => {
    const layers = temporary('layers');
    const extraction = await run(judge.tool('java'), [
      '-Djarmode=tools',
      '-jar',
      edited,
      'extract',
      '--layers',
      '--launcher',
      '--destination',
      layers,
    ]);
    expect(extraction).toMatchObject({ code: 0 });
    expect(existsSync(join(layers, 'application/BOOT-INF/classes/com/acme/audit/Stage.class'))).toBe(true);
    const merged = folderWith({});
    for (const layer of ['dependencies', 'spring-boot-loader', 'application'])
      cpSync(join(layers, layer), merged, { recursive: true });
    expect(
      await answers(['-cp', merged, 'org.springframework.boot.loader.launch.JarLauncher'], Object.keys(configured)),
    ).toEqual(configured);
  });
});
