import { clamp, type Problem, type ProofKind } from '@nint/model';

/** The bounds and sides at a node of a tree. */
export type NodeBox = Pick<Problem, 'lower' | 'upper' | 'rowLower' | 'rowUpper'>;

/** An integer variable that can be split into x ≤ below and x ≥ below + 1. */
export interface Split {
  readonly variable: number;
  readonly below: number;
  /** Where the point lies between the two, from 0 to 1. */
  readonly fraction: number;
  /** How badly a split is needed, up to ¼. */
  readonly weight: number;
  /** Estimates of the least rise of the objective on the lower side and on the upper. */
  readonly penalties: readonly [number, number];
}

export interface NodeResult {
  /** A proved bound: +∞ for an infeasible node, and −∞ where there is none. */
  readonly bound: number;
  readonly kind: ProofKind;
  /** The relaxation's optimum; or, where it is unbounded, one of its points. */
  readonly x: Float64Array | null;
  /** Whether the relaxation is proved to have a ray of descent. */
  readonly hasRay: boolean;
  /** Empty if the integers of x are whole. */
  readonly splits: readonly Split[];
}

/** A relaxation whose every answer is proved, whatever the magnitudes of the problem. */
export interface SafeRelaxation {
  /** `implied` is a smaller box that holds all the solutions that matter. It pauses often, so that other work can go on. */
  solve(box: NodeBox, implied: NodeBox): Generator<void, NodeResult>;
  dispose(): void;
}

export function resultWithoutPoint(bound: number, kind: ProofKind): NodeResult {
  return { bound, kind, x: null, hasRay: false, splits: [] };
}

/** A value nearer than this to an integer is not split. */
const WHOLE = 1e-9;

/** A split of an integer that is not fixed, as near to a value as its bounds allow. */
export function splitAt({ lower, upper }: NodeBox, variable: number, value: number, weight: number): Split {
  const below = clamp(Math.floor(value), lower[variable], upper[variable] - 1);
  return { variable, below, fraction: value - below, weight, penalties: [0, 0] };
}

export function fractionalSplits({ integer }: Problem, box: NodeBox, x: Float64Array): Split[] {
  const splits: Split[] = [];
  integer.forEach((whole, j) => {
    const distance = whole ? Math.abs(x[j] - Math.round(x[j])) : 0;
    if (distance > WHOLE) splits.push(splitAt(box, j, x[j], distance * (1 - distance)));
  });
  return splits;
}
