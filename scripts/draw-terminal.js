// Runs a few commands on the sample JAR, and draws them with their coloured output as docs/terminal.svg. Run
// `npm run build` first.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { projectPath } from './project-path.js';

const commands = [
  "inspect app.jar --on 'User#name'",
  "set app.jar '@Column(lenght = 80)' --on 'User#name' -o patched.jar",
  "set app.jar '@Column(length = 80)' --on 'User#name' -o patched.jar",
];

/** The look of each escape code that src/cli/terminal.ts writes. Any other code ends a style. */
const looks = {
  1: 'font-weight="bold"',
  2: 'opacity="0.65"',
  31: 'fill="#ff7b72"',
  32: 'fill="#7ee787"',
  33: 'fill="#e3b341"',
  36: 'fill="#79c0ff"',
};
const [fontSize, lineHeight, margin] = [14, 20, 16];
/** That of the widest common monospace fonts. */
const characterWidth = fontSize * 0.61;
// eslint-disable-next-line no-control-regex -- the escape character is what marks a style
const escapeCode = /\x1b\[(\d+)m/g;

function transcript() {
  const cwd = mkdtempSync(join(tmpdir(), 'reannotate-picture-'));
  try {
    copyFileSync(projectPath('samples/app.jar'), join(cwd, 'app.jar'));
    const env = { ...process.env, FORCE_COLOR: '1', NO_COLOR: '' };
    const outputOf = (command) => {
      const args = ['-c', `"$@" ${command} 2>&1`, 'sh', process.execPath, projectPath('bin/reannotate.js')];
      return spawnSync('sh', args, { cwd, env, encoding: 'utf8' }).stdout.trimEnd();
    };
    return commands.map((command) => `\x1b[1m$ reannotate ${command}\x1b[22m\n${outputOf(command)}`).join('\n\n');
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function picture() {
  const lines = transcript().split('\n');
  const columns = Math.max(...lines.map((line) => line.replace(escapeCode, '').length));
  const [width, height] = [Math.ceil(columns * characterWidth) + 2 * margin, lines.length * lineHeight + 2 * margin];
  const texts = lines.map((line, row) => {
    const styled = line
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replace(escapeCode, (_, code) => (looks[code] ? `<tspan ${looks[code]}>` : '</tspan>'));
    return `<text x="${margin}" y="${margin + fontSize + row * lineHeight}" xml:space="preserve">${styled}</text>\n`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect width="100%" height="100%" rx="8" fill="#161b22"/>
<g fill="#e6edf3" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="${fontSize}">
${texts.join('')}</g>
</svg>
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(projectPath('docs/terminal.svg'), picture());
