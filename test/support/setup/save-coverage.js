import { takeCoverage } from 'node:v8';
import { afterAll } from 'vitest';

// Node saves coverage when a process exits, but vitest kills its workers.
afterAll(() => takeCoverage());
