// Writes rules.schema.json from the definition that validates rules, which the package does not export.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const projectPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { output } = await build({ input: projectPath('src/rules/json-schema.ts'), platform: 'node', write: false });
const { rulesJsonSchema } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
writeFileSync(projectPath('rules.schema.json'), `${JSON.stringify(rulesJsonSchema(), null, 2)}\n`);
