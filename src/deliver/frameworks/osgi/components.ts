// OSGi Declarative Services read the XML that bnd made from the annotations, and never the annotations themselves.
import { namesInHeader } from '../../../loading/bundle-class-path.js';
import { declarationAnnotations } from '../../../model/class-model.js';
import type { Located } from '../../../storage/archive/archive.js';
import type { Artifact } from '../artifact.js';
import { touchedTypes, type ChangedClass } from '../changed-classes.js';
import { stale, type Framework, type StaleCopy } from '../framework.js';
import { classesTouching, commandToChange, editor } from '../made-from.js';
import { bundleOf, type Bundle } from './bundle.js';

const annotations = 'org.osgi.service.component.annotations';
const sources = /^org\.osgi\.service\.component\.annotations\.(?:Component|Reference|Activate|Deactivate|Modified)$/;
/** These matter only on a class that is a component. */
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
      const direct = new Set(classesTouching(root.classes, (type) => sources.test(type)));
      return root.classes.flatMap((changed) => {
        const own = descriptions.filter(({ classNames }) => classNames.includes(changed.name));
        if (own.length === 0) return direct.has(changed) ? withoutDescription(changed, bundle) : [];
        if (!direct.has(changed) && !changesProperties(changed, artifact)) return [];
        const reason = 'Declarative Services read this file and not the annotations';
        return own.flatMap(({ file }) =>
          stale(file, [changed], reason, `to make the same change here, ${commandToChange(file, editor)}`),
        );
      });
    }),
};

/** `Service-Component` lists paths, whose last part may have wildcards (OSGi Compendium 112.4.1). */
function descriptionsIn({ manifest: { archive, entry }, header }: Bundle, artifact: Artifact): Description[] {
  const top = entry.name.slice(0, -'META-INF/MANIFEST.MF'.length);
  const paths = namesInHeader(header('Service-Component')).map((path) => top + path.replace(/^\//, ''));
  if (paths.length === 0) return [];
  const isListed = (name: string): boolean =>
    paths.some((path) => {
      const [start = '', ...others] = path.split('*');
      return others.length ? name.startsWith(start) && name.endsWith(others.at(-1) ?? '') : name === path;
    });
  return [...artifact.resourcesOf(archive).values()]
    .filter(({ name }) => isListed(name))
    .map((listed) => {
      const text = archive.read(listed).toString();
      const matches = [...text.matchAll(/<(?:\w+:)?implementation\s+class\s*=\s*["']([^"']+)/g)];
      return { file: { archive, entry: listed }, classNames: matches.map(([, name = '']) => name) };
    });
}

function changesProperties({ declarations, place }: ChangedClass, artifact: Artifact): boolean {
  return [...touchedTypes(declarations.filter(({ member }) => !member))].some((type) => {
    const model = artifact.declarationsAt(place).classNamed(type);
    const meta = model ? declarationAnnotations(model) : [];
    return properties.test(type) || meta.some((each) => each.type === `${annotations}.ComponentPropertyType`);
  });
}

/** A new component, or the superclass of one. */
function withoutDescription(changed: ChangedClass, { manifest }: Bundle): StaleCopy[] {
  const reason = 'Declarative Services read only the XML files that Service-Component lists';
  const repair = `change the one of the component, or add one with <implementation class="${changed.name}"/>`;
  return stale(manifest, [changed], reason, repair);
}
