// Updates an index after an edit: the edited classes are indexed again, and all other entries stay.
import { cached, groupBy } from '../../../model/collections.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { ChangedClass } from '../changed-classes.js';
import type { Edit } from '../framework.js';
import { differenceBetween } from './compare.js';
import { Copies } from './copies.js';
import { readIndex } from './format/read-index.js';
import { writeIndex } from './format/write-index.js';
import { ClassFile } from './indexer/class-file.js';
import { classesUsedBy, indexClass } from './indexer/index-class.js';
import { merged } from './merge.js';
import { enclosingClassOf, Target, type Index, type IndexedClass } from './model.js';

interface UpdatedIndex {
  readonly content: Buffer;
  readonly classNames: readonly string[];
}

/** Undefined if the edit changes nothing that the index holds. */
export function updateIndex(edit: Edit, file: Located, changed: readonly ChangedClass[]): UpdatedIndex | undefined {
  const index = readIndex(edit.artifact.read(file));
  const unchanged = writeIndex(index);
  const prefixes = changed.map(({ prefix }) => prefix);
  const updater = new Updater(edit, index, new Copies(file, prefixes));
  const classNames = [...updater.updateClasses(), ...updater.updateModules(), ...updater.addGenerated(changed)];
  const content = classNames.length ? writeIndex(index) : unchanged;
  return content.equals(unchanged) ? undefined : { content, classNames };
}

class Updater {
  constructor(
    private readonly edit: Edit,
    private readonly index: Index,
    private readonly copies: Copies,
  ) {}

  updateClasses(): string[] {
    const { classes } = this.index;
    const inside = groupBy(classes.values(), enclosingClassOf);
    const [edited, seen] = [[] as string[], new Set<IndexedClass>()];
    // An inner class repeats the annotated bounds of the type variables around it, so outer classes go first.
    const visit = (old: IndexedClass, outerBoundsMayDiffer: boolean): void => {
      if (seen.has(old)) return;
      seen.add(old);
      const copy = this.copyOf(old);
      const isEdited = copy && this.edit.draft.patch.replaces(copy);
      let boundsMayDiffer = outerBoundsMayDiffer;
      if (copy && (isEdited || outerBoundsMayDiffer)) {
        const fresh = this.refreshed(old, copy);
        classes.set(old.name, fresh);
        boundsMayDiffer ||= hasAnnotatedBounds(old) || hasAnnotatedBounds(fresh);
      }
      if (isEdited) edited.push(old.name);
      for (const inner of inside.get(old.name) ?? []) visit(inner, boundsMayDiffer);
    };
    const all = [...classes.values()];
    for (const each of all) if (!classes.has(enclosingClassOf(each) ?? '')) visit(each, false);
    for (const each of all) visit(each, false);
    return edited;
  }

  updateModules(): string[] {
    return this.index.modules.flatMap((module) => {
      const copy = this.copyOf(module.moduleInfo);
      if (!copy || !this.edit.draft.patch.replaces(copy)) return [];
      module.moduleInfo = this.refreshed(module.moduleInfo, copy);
      module.requires = new ClassFile(this.edit.artifact.read(copy)).requires() ?? module.requires;
      return module.moduleInfo.name;
    });
  }

  addGenerated(changed: readonly ChangedClass[]): string[] {
    const { artifact } = this.edit;
    const { classes } = this.index;
    const listed = [...classes.keys()];
    const covers = (prefix: string): boolean =>
      listed.some((name) => this.copies.of(name, [prefix]).length) ||
      listed.every((name) => !this.copies.of(name).length);
    return changed.flatMap(({ isGenerated, prefix, name, place }) => {
      if (!isGenerated || this.copies.of(name, [prefix]).length > 0 || !covers(prefix)) return [];
      const file = new ClassFile(artifact.read(artifact.places.locate(place)));
      classes.set(name, indexClass(file, classes));
      this.updateUsers(name, new Set(), classesUsedBy(file));
      return name;
    });
  }

  private copyOf(listed: IndexedClass): Located | undefined {
    const copies = this.copies.of(listed.name);
    if (copies.length < 2 || !copies.some((copy) => this.edit.draft.patch.replaces(copy))) return copies[0];
    const isListed = (copy: Located): boolean =>
      !differenceBetween(listed, indexClass(beforeEdit(copy)), this.index.version);
    return copies.find(isListed) ?? copies[0];
  }

  private refreshed(old: IndexedClass, copy: Located): IndexedClass {
    const file = new ClassFile(this.edit.artifact.read(copy));
    // A `module-info` must not be listed as a user, because Jandex looks users up among the classes only.
    if (this.index.classes.has(old.name))
      this.updateUsers(old.name, classesUsedBy(beforeEdit(copy)), classesUsedBy(file));
    return merged(old, indexClass(file, this.index.classes), this.index.version);
  }

  /** Only the difference is applied, because older Jandex releases count fewer kinds of use. */
  private updateUsers(user: string, before: ReadonlySet<string>, after: ReadonlySet<string>): void {
    const { users } = this.index;
    for (const used of after) if (!before.has(used)) cached(users, used, () => new Set<string>()).add(user);
    for (const used of before) {
      if (!after.has(used) && users.get(used)?.delete(user) && users.get(used)?.size === 0) users.delete(used);
    }
  }
}

function beforeEdit({ archive, entry }: Located): ClassFile {
  return new ClassFile(archive.read(entry));
}

function hasAnnotatedBounds({ annotations }: IndexedClass): boolean {
  return annotations.some(({ target }) => target === Target.bound);
}
