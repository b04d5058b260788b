// Runs the application in samples/boot.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { judge } from './judge.js';

/** Starts the app on loopback, and gives the answer to each path. */
export const answers = (javaArgs, paths) =>
  withService(javaArgs, async (ask) =>
    Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await ask(path)]))),
  );

/** Runs a Boot application whose main class is `App` while `use` works. That gets a way to ask for a path, and the pid. */
export async function withService(javaArgs, use) {
  const app = spawn(
    judge.tool('java'),
    ['-XX:TieredStopAtLevel=1', ...javaArgs, '--server.address=127.0.0.1', '--server.port=0'],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  const ended = once(app, 'exit');
  try {
    let log = '';
    for await (const line of createInterface({ input: app.stdout }))
      if (/ Started App /.test((log += `${line}\n`))) break;
    app.stdout.resume();
    expect(log).toContain(' Started App ');
    const [, port] = /started on port (\d+)/.exec(log);
    const ask = async (path, request) => {
      const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
      const text = await response.text();
      return response.ok ? text : response.status;
    };
    return await use(ask, String(app.pid));
  } finally {
    app.kill();
    await ended;
  }
}

/** What the sample answers once its rules are applied. */
export const configured = {
  '/hi/ann': 'hello ann',
  '/hello/ann': 404,
  '/ciao/ann': 'bye ann',
  '/bye/ann': 404,
  '/greet/ann': 'welcome ann',
  '/welcome/ann': 404,
  '/annotations': expect.stringContaining('@com.acme.audit.Stage("production")'),
};
