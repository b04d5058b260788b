import { staleGeneratedCode, type Framework } from './framework.js';

const generatedCode = /^(.*\/|)\$([^/$]+)\$[^/]*(?:Definition|Introspection)[^/]*\.class$/;
const cure = 'Micronaut compiled the old annotations into this class; change the source, or use its configuration';

export const micronaut: Framework = { follow: (draft) => staleGeneratedCode(draft, 'tion', generatedCode, cure) };
