// Which class loader sees which archive.
import type { Container } from '../storage/archive/container.js';

/** The nested WAR or Boot JAR that a container is or is in. Each has a class loader of its own. */
export function applicationOf(container: Container): Container | undefined {
  const { parent } = container;
  return parent && (container.layoutPrefix ? container : applicationOf(parent.container));
}

/** Whether classes in `from` can load those in `to`. The WARs of an EAR share what lies outside them all. */
export function canSee(from: Container, to: Container): boolean {
  const [own, other] = [applicationOf(from), applicationOf(to)];
  const around = own?.parent?.container;
  const isInEar =
    around !== undefined && (/\.ear\/?$/i.test(around.label) || !!around.find('META-INF/application.xml'));
  return own === other || (other === undefined && isInEar);
}
