// Loading the LP engines and setting up the heavier lanes takes some tenths of a second. Where local searches lead the
// plan and need neither, they run first, so that a short solve is spent on searching.
import { entryCount, type Problem } from '@nint/model';
import type { LanePlan } from './lane';
import { modelLane } from './list';
import { isDiscrete } from './model-lane';

/** A small problem gets a short opening, so that its proof does not wait. */
const OPENING = { perEntry: 5e-5, longest: 0.4 };

/** The lanes that run before the others are set up, which may be none, and for how many seconds. */
export function openingOf(problem: Problem, lanes: readonly LanePlan[]): { lanes: LanePlan[]; seconds: number } {
  const searches = lanes.filter(({ method }) => modelLane(method).role !== 'proof');
  const local = searches.filter(({ method }) => modelLane(method).isLocalSearch);
  const greatest = Math.max(...searches.map(({ share }) => share));
  const leads = isDiscrete(problem) && local.some(({ share }) => share === greatest);
  return { lanes: leads ? local : [], seconds: Math.min(OPENING.perEntry * entryCount(problem), OPENING.longest) };
}
