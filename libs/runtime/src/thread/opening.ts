// Loading the LP engines and setting up the heavier lanes takes some tenths of a second. Where local searches lead the
// plan and need neither, they run first, so that a short solve is spent on searching.
import { entryCount, hasExpressions, type Problem } from '@nint/model';
import type { LaneMethod, LanePlan } from '@nint/problems/model';

const LOCAL_SEARCHES: readonly LaneMethod[] = ['linear-jump', 'linear-anneal', 'plateau', 'tabu'];
/** With no continuous variable to solve for, these open no LP. */
const FREE_OF_LP: readonly LaneMethod[] = [...LOCAL_SEARCHES, 'both', 'dual-bound'];
/** A small problem gets a short opening, so that its proof does not wait. */
const OPENING = { perEntry: 5e-5, longest: 0.4 };

function isDiscrete(problem: Problem): boolean {
  return !problem.integer.includes(0) && !hasExpressions(problem);
}

export function needsLp(problem: Problem, lanes: readonly LanePlan[]): boolean {
  return !isDiscrete(problem) || lanes.some(({ method }) => !FREE_OF_LP.includes(method));
}

/** The lanes that run before the others are set up, which may be none, and for how many seconds. */
export function openingOf(problem: Problem, lanes: readonly LanePlan[]): { lanes: LanePlan[]; seconds: number } {
  const searches = lanes.filter(({ method }) => method !== 'branch-and-cut' && method !== 'dual-bound');
  const local = searches.filter(({ method }) => LOCAL_SEARCHES.includes(method));
  const greatest = Math.max(...searches.map(({ share }) => share));
  const leads = isDiscrete(problem) && local.some(({ share }) => share === greatest);
  return { lanes: leads ? local : [], seconds: Math.min(OPENING.perEntry * entryCount(problem), OPENING.longest) };
}
