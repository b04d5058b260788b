import type { Framework } from './framework.js';
import { staleGeneratedCode } from './generated-code.js';

const generatedCode = /^(.*\/|)([^/$]+)__(?:\w*BeanDefinitions|Autowiring|ResourceAutowiring)\b[^/]*\.class$/;
const cure =
  "Spring's AOT code was generated from the old annotations; run without spring.aot.enabled, or edit before the AOT step";

export const springAot: Framework = { follow: (edit) => staleGeneratedCode(edit, '__', generatedCode, cure) };
