import type { Ranges } from '@nint/numerics';
import type { Centre } from '../centre';
import type { SearchSpace } from '../search-space';
import type { Patch } from './patch';

/** The variables that are free while all others keep the centre's values; or a box, which need not hold the centre. */
export type Neighbourhood = Int32Array | Ranges;

export interface Surroundings {
  readonly space: SearchSpace;
  readonly centre: Centre;
  readonly patch: Patch;
}

/** A way to choose a neighbourhood: an ALNS operator. */
export interface Operator {
  readonly name: string;
  /** Its share of the time, before any gain says otherwise. */
  readonly weight: number;
  /** The sub-solvers that try it before all others, as it may gain the most at one stroke. */
  readonly opensUnder?: readonly string[];
  /** Whether a second point shows that the variables it frees can move, so that few are enough. */
  readonly isGuided?: boolean;
  /** Whether it also fixes the dependents that are far away. */
  readonly isLocal?: boolean;
  /** Whether it can work with no solution. The centre is then the rounded relaxed point. */
  readonly needsNoSolution?: boolean;
  /** The search asks for the nearest better solution, in place of the best. */
  readonly seeksProximity?: boolean;
  applies(space: SearchSpace): boolean;
  /** Frees about `size` decisions. Null if it has nothing to go by just now. */
  choose(surroundings: Surroundings, size: number): Neighbourhood | null;
}

/** These decisions, and every variable that follows from decisions. */
export function withDependents({ isDecision, dependents }: SearchSpace, variables: Int32Array): Int32Array {
  const decisions = variables.filter((j) => isDecision[j] === 1);
  const free = new Int32Array(decisions.length + dependents.length);
  free.set(decisions);
  free.set(dependents, decisions.length);
  return free;
}
