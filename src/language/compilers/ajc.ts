// ajc, the AspectJ compiler, stores the unwoven class in an attribute. Weaving again starts from that copy.
import type { Compiler, StaleForm } from './compiler.js';

export const ajc: Compiler = {
  appliesTo: (model) => model.isReweavable === true,
  description: { stale: () => undoneByWeaving },
};

const undoneByWeaving: StaleForm = {
  severity: 'warning',
  message:
    "AspectJ keeps the unwoven class inside this one, and weaving it again, as its agent does at load time, undoes the edit; edit before weaving, or weave with ajc's -XnotReweavable",
};
