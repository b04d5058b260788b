import { fileURLToPath } from 'node:url';

export const projectPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
