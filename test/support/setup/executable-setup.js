import { builtExecutable } from '../executable.js';

export async function setup() {
  await builtExecutable();
}
