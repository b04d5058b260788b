// OSGi Declarative Services read the XML that bnd made from the annotations, and never the annotations themselves.
import { namesInHeader } from '../../../loading/bundle-class-path.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { classesTouching, typesTouchedOnClass, type ChangedClass } from '../changed-classes.js';
import { repairInEditor } from '../commands.js';
import { stale, type Framework, type StaleCopy } from '../framework.js';
import { annotationTypesOn } from '../indexed-classes.js';
import { bundleOf, type Bundle } from './bundle.js';

const annotations = 'org.osgi.service.component.annotations';
const sources = /^org\.osgi\.service\.component\.annotations\.(?:Component|Reference|Activate|Deactivate|Modified)$/;
/** These annotations matter only on a class that is a component. */
const properties = /^org\.osgi\.service\.(?:component\.propertytypes\.|metatype\.annotations\.Designate$)/;

interface Description {
  readonly file: Located;
  readonly classNames: readonly string[];
}

export const osgiComponents: Framework = {
  follow: ({ roots, artifact }) =>
    roots.flatMap((root) => {
      const bundle = bundleOf(root, artifact);
      if (!bundle) return [];
      const descriptions = descriptionsIn(bundle, artifact);
      const direct = new Set(classesTouching(root.classes, sources));
      return root.classes.flatMap((changed) => {
        const own = descriptions.filter(({ classNames }) => classNames.includes(changed.name));
        if (own.length === 0) return direct.has(changed) ? withoutDescription(changed, bundle) : [];
        if (!direct.has(changed) && !changesProperties(changed, artifact)) return [];
        const reason = 'Declarative Services read this file and not the annotations';
        return own.flatMap(({ file }) => stale(file, [changed], reason, repairInEditor(file)));
      });
    }),
};

/** `Service-Component` lists paths, whose last part may have wildcards (OSGi Compendium 112.4.1). */
function descriptionsIn({ manifest, top, header }: Bundle, artifact: Artifact): Description[] {
  const paths = namesInHeader(header('Service-Component')).map((path) => top + path.replace(/^\//, ''));
  if (paths.length === 0) return [];
  const isListed = (name: string): boolean =>
    paths.some((path) => {
      const [start = '', ...others] = path.split('*');
      return others.length ? name.startsWith(start) && name.endsWith(others.at(-1) ?? '') : name === path;
    });
  return artifact.resourcesIn(manifest.archive, isListed).map((file) => {
    const text = file.archive.read(file.entry).toString();
    const matches = [...text.matchAll(/<(?:\w+:)?implementation\s+class\s*=\s*["']([^"']+)/g)];
    return { file, classNames: matches.map(([, name = '']) => name) };
  });
}

function changesProperties(changed: ChangedClass, artifact: Artifact): boolean {
  return typesTouchedOnClass(changed).some((type) => {
    const model = artifact.declarationsAt(changed.place).classNamed(type);
    return (
      properties.test(type) || (model && annotationTypesOn(model).includes(`${annotations}.ComponentPropertyType`))
    );
  });
}

/** The verdict for a class that no XML file names: a new component, or the superclass of a component. */
function withoutDescription(changed: ChangedClass, { manifest }: Bundle): StaleCopy[] {
  const reason = 'Declarative Services read only the XML files that Service-Component lists';
  const repair = `change the one of the component, or add one with <implementation class="${changed.name}"/>`;
  return stale(manifest, [changed], reason, repair);
}
