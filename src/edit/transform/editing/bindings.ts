import type { Declarations } from '../../../language/resolve/types/declarations.js';
import { Binder } from '../../../language/resolve/values/binder.js';
import { cached } from '../../../model/collections.js';
import { Notices, type Diagnostic } from '../../../model/diagnostic.js';
import type { Step } from '../step.js';

interface Binding<T> {
  readonly result: T;
  readonly notices: readonly Diagnostic[];
}

/** Remembers what a rule's text means. That depends on the declarations that a class sees, and most see the same. */
export class Bindings<T> {
  private readonly known = new Map<Declarations, Map<string, Binding<T>>>();

  /**
   * `key` names all else that the result depends on. Every step gets the binder's notices, because the first step may
   * have been a trial whose log was thrown away.
   */
  of(step: Step, key: string, bind: (binder: Binder) => T): T {
    const { declarations, setting } = step;
    const byKey = cached(this.known, declarations, () => new Map<string, Binding<T>>());
    const notices = new Notices();
    try {
      const { result } = cached(byKey, key, () => ({
        result: bind(new Binder(declarations, setting.scope, setting.unchecked, notices)),
        notices: notices.all,
      }));
      return result;
    } finally {
      for (const notice of byKey.get(key)?.notices ?? notices.all) step.notices.add(notice);
    }
  }
}
