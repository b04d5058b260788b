// A Java agent that makes the edits as the classes load. The input stays as it is.
import { key } from '../../../model/keys.js';
import { checkNewFile, newFile, type Destination } from '../destination.js';

export const agent: Destination<string> = {
  option: key('text', 'Write a Java agent that makes the edit in a running JVM.', '<jar>'),
  leavesIndexes: 'an agent',
  editsLoadedClasses: true,
  open: (path, inputs) => {
    checkNewFile(path, inputs, 'agent');
    return async (draft, notices) => {
      const { buildAgent } = await import('./build-agent.js');
      return newFile(path, { files: buildAgent(draft, notices) }, draft);
    };
  },
};
