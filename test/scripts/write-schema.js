// Writes rules.schema.json from the definition that validates rules. Run it after `npm run build`.
import { writeFileSync } from 'node:fs';
import { rulesJsonSchema } from '../../dist/operations/rules/json-schema.js';

writeFileSync(new URL('../../rules.schema.json', import.meta.url), `${JSON.stringify(rulesJsonSchema(), null, 2)}\n`);
