// Two ESLint rules for the imports in `src`. Published rules for circles pass over `import type`, which these count.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import typescript from 'typescript';

const sourceFileOf = (importer, specifier) => resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));

/** A rule that asks `problemWith` about each import of a project file, whether static, dynamic or an `export from`. */
function ruleForImports(problemWith) {
  return {
    meta: { schema: false },
    create: (context) => ({
      ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType)'(
        node,
      ) {
        const specifier = node.source?.value;
        if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
        const message = problemWith(sourceFileOf(context.filename, specifier), node, context);
        if (message) context.report({ node, message });
      },
    }),
  };
}

/** Its options are `levels`, the folders of `src` from top to bottom, and `withoutIo`, the rooms that do no I/O. */
const downwards = ruleForImports((imported, node, { filename, cwd, options: [{ levels, withoutIo }] }) => {
  const [from, to] = [filename, imported].map((file) => relative(resolve(cwd, 'src'), file).replaceAll(sep, '/'));
  const levelOf = (path) => levels.findIndex((folder) => path === folder || path.startsWith(`${folder}/`));
  const unlisted = [from, to].find((path) => levelOf(path) < 0);
  if (unlisted) return `${unlisted} is in none of the folders that eslint.config.js lists`;
  if (levelOf(to) < levelOf(from))
    return `${levels[levelOf(from)]} may not import ${levels[levelOf(to)]}, which is above it`;
  const [room, otherRoom] = [from, to].map((path) => path.split('/')[0]);
  const reachesIo = withoutIo.includes(room) && !withoutIo.includes(otherRoom) && node.importKind !== 'type';
  return reachesIo ? `${room} does no I/O, so it may import only types from ${otherRoom}` : undefined;
});

const knownImports = new Map();

function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (knownImports.get(file)?.mtimeMs !== mtimeMs) {
    const specifiers = typescript
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.map(({ fileName }) => fileName);
    const files = specifiers.filter((each) => each.startsWith('.')).map((each) => sourceFileOf(file, each));
    knownImports.set(file, { mtimeMs, files });
  }
  return knownImports.get(file).files;
}

const noCircles = ruleForImports((imported, _, { filename, cwd }) => {
  const routes = new Map([[imported, [filename, imported]]]);
  for (const [file, route] of routes) {
    if (file === filename)
      return `these imports form a circle: ${route.map((each) => relative(cwd, each)).join(' → ')}`;
    for (const next of importsOf(file)) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
  return undefined;
});

export const importRules = { rules: { downwards, 'no-circles': noCircles } };
