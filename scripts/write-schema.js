// Writes rules.schema.json from the definition that validates rules, which the package does not export.
import { writeFileSync } from 'node:fs';
import { build } from 'rolldown';
import { projectPath } from './project-path.js';

const { output } = await build({ input: projectPath('src/rules/json-schema.ts'), platform: 'node', write: false });
const { rulesJsonSchema } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
writeFileSync(projectPath('rules.schema.json'), `${JSON.stringify(rulesJsonSchema(), null, 2)}\n`);
