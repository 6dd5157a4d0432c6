// The binaries that stand in for either-or conditions. They follow a problem's own variables: one for each
// semi-continuous variable, and then one for each window of a set, which is a member of SOS1 or a pair of SOS2.
import type { Logic, OrderedSet } from '@nint/model';

export function windowCount({ variables, type }: OrderedSet): number {
  return Math.max(0, variables.length - type + 1);
}

/** The window that holds most of the point, or NaN if the point leaves every member open or zero. */
function heaviestWindow(set: OrderedSet, x: Float64Array): number {
  let [best, most] = [NaN, 0];
  for (let k = 0; k < windowCount(set); k++) {
    const mass = set.variables.slice(k, k + set.type).reduce((sum, j) => sum + Math.abs(x[j] || 0), 0);
    if (mass > most) [best, most] = [k, mass];
  }
  return best;
}

/** A point with the helpers' values after it. A point that breaks a condition gets the nearest case. NaN is any value. */
export function withHelpers(logic: Logic, x: Float64Array): Float64Array {
  const helpers = logic.semis.map(({ variable, lower, upper }) =>
    Number.isNaN(x[variable]) ? NaN : Number(lower > 0 ? x[variable] >= lower / 2 : x[variable] <= upper / 2),
  );
  for (const set of logic.sets) {
    const chosen = heaviestWindow(set, x);
    const isOpen = Number.isNaN(chosen) && set.variables.some((j) => Number.isNaN(x[j]));
    for (let k = 0; k < windowCount(set); k++) helpers.push(isOpen ? NaN : Number(k === chosen));
  }
  const lifted = new Float64Array(x.length + helpers.length);
  lifted.set(x);
  lifted.set(helpers, x.length);
  return lifted;
}
