// Stands in for Docker in the guides. No image is built: each stage is a folder, into which COPY copies and in which
// RUN and ENTRYPOINT run. Only that folder's `usr/local/bin` can give them `reannotate`.
import { delimiter, dirname, join } from 'node:path';
import { folderWith } from '../files.js';
import { judge } from '../judge.js';

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

function inStage({ root, workdir }, variables, words) {
  const path = [join(root, 'usr/local/bin'), dirname(judge.tool('java')), '/usr/bin', '/bin'].join(delimiter);
  return `(cd ${quoted(workdir)} && exec env ${[`PATH=${path}`, ...variables, ...words].map(quoted).join(' ')})`;
}

/** The shell commands that carry out a Dockerfile, and its last stage. */
function build(dockerfile) {
  const [commands, roots] = [[], new Map()];
  let stage;
  for (const [, instruction, rest] of dockerfile.matchAll(/^([A-Z]+) (.*)/gm)) {
    const words = rest.split(' ');
    if (instruction === 'FROM') {
      const root = folderWith({ 'usr/local/bin/': '', 'tmp/': '' });
      stage = { root, workdir: root };
      roots.set(`--from=${words[2]}`, root);
    } else if (instruction === 'WORKDIR') {
      stage.workdir = join(stage.root, rest);
      commands.push(`mkdir -p ${quoted(stage.workdir)}`);
    } else if (instruction === 'COPY') {
      const from = roots.has(words[0]) ? roots.get(words.shift()) : '.';
      const to = words.pop();
      const paths = [
        ...words.map((name) => join(from, name)),
        join(to.startsWith('/') ? stage.root : stage.workdir, to),
      ];
      commands.push(`cp ${paths.map(quoted).join(' ')}`);
    } else if (instruction === 'RUN') commands.push(inStage(stage, [], ['sh', '-c', rest]));
    else if (instruction === 'ENTRYPOINT')
      stage.entryPoint = JSON.parse(rest.replaceAll(' /tmp/', ` ${stage.root}/tmp/`));
    else throw new Error(`The stand-in for Docker does not know ${instruction}.`);
  }
  return { commands, stage };
}

/** Gives a function that takes a page's steps in their order, and returns each one's command with `docker` replaced. */
export function dockerStandIn() {
  let image;
  return ({ command, dockerfile }) => {
    if (dockerfile) image = build(dockerfile);
    return command
      .replace(/^docker build [^>]*/, () => `{ ${image.commands.join(' && ')}; } `)
      .replace(/^docker run [^>]*/, (run) =>
        inStage(image.stage, run.match(/(?<= -e )\S+/g) ?? [], image.stage.entryPoint),
      );
  };
}
