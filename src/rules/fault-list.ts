import { failIfAny, fault, type Fault } from '../model/diagnostic.js';
import { limits } from '../model/limits.js';

/** Adds a fault to the list. Throws once there are so many that the file is unlikely to be a rules file at all. */
export function addFault(faults: Fault[], found: Fault): void {
  if (faults.length >= limits.rulesFileFaults) {
    const message = `there are more faults than the limit of ${limits.rulesFileFaults}; the rest are not shown`;
    failIfAny([...faults, fault('limit-exceeded', message, { source: found.location?.file })]);
  }
  faults.push(found);
}
