import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of `src` may import; docs/architecture.md gives the reasons. */
const layers = {
  model: [],
  syntax: ['model'],
  classfile: ['model'],
  archive: ['model'],
  resolve: ['model', 'syntax', 'classfile', 'archive'],
  transform: ['model', 'syntax', 'resolve'],
  operations: ['model', 'syntax', 'classfile', 'archive', 'resolve', 'transform'],
  cli: ['index.js'],
};
const pureLayers = ['model', 'syntax', 'transform'];
const packageOwners = { 'java-class-tools': 'classfile', jszip: 'archive', commander: 'cli' };

function layerRules([layer, allowed]) {
  const others = [...Object.keys(layers), 'index.js'].filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join('|')})(/|$)`,
      message: `${layer} may import: ${allowed.join(', ') || 'nothing'}`,
    },
    ...Object.entries(packageOwners)
      .filter(([, owner]) => owner !== layer)
      .map(([name, owner]) => ({ regex: `^${name}(/|$)`, message: `only ${owner} imports ${name}` })),
    ...(pureLayers.includes(layer) ? [{ regex: '^[^.]', message: `${layer} does no I/O and uses no package` }] : []),
  ];
  return { files: [`src/${layer}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', 'coverage', '.cache', '**/target'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  Object.entries(layers).map(layerRules),
);
