import type { Framework } from './framework.js';
import { staleGeneratedCode } from './generated-code.js';

const generatedCode = /^(.*\/|)\$([^/$]+)\$[^/]*(?:Definition|Introspection)[^/]*\.class$/;
const cure = 'Micronaut compiled the old annotations into this class; change the source, or use its configuration';

export const micronaut: Framework = { follow: (edit) => staleGeneratedCode(edit, 'tion', generatedCode, cure) };
