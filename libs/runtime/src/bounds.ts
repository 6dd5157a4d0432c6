import { inUserSense, OPTIMALITY_GAP, type ProofKind, refutesBound, relativeGap, type Sense } from '@nint/model';
import type { Conclusion } from '@nint/rounding';
import type { Settings } from '@nint/problems/common';
import type { Result, Status } from './result';

/** What is known of a problem. The objective and the bound are minimised ones, and null while there is none. */
export interface ObjectiveBounds {
  readonly sense: Sense;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly conclusion: Conclusion | null;
  /** How the bound and the conclusion were proved. Where nothing says, it was in floating point. */
  readonly boundProof?: ProofKind;
  readonly conclusionProof?: ProofKind;
}

function trustedBound({ objective, bound }: ObjectiveBounds): number | null {
  if (bound === null || objective === null) return bound;
  return refutesBound(objective, bound) ? null : Math.min(bound, objective);
}

export function statusOf(bounds: ObjectiveBounds): Status {
  const { objective, conclusion } = bounds;
  if (conclusion === 'unbounded') return 'unbounded';
  if (objective === null) return conclusion === 'infeasible' ? 'infeasible' : 'no_solution';
  return relativeGap(objective, trustedBound(bounds) ?? -Infinity) <= OPTIMALITY_GAP ? 'optimal' : 'feasible';
}

/** Whether a proof has ended the solve. The solution that a proof is about may still be on its way. */
export function isProved(bounds: ObjectiveBounds): boolean {
  return bounds.conclusion !== null && (bounds.conclusion !== 'optimal' || statusOf(bounds) === 'optimal');
}

/** Whether a proved bound lies within either gap that the settings ask for. */
export function isWithinGap(
  objective: number | null,
  bound: number | null,
  { gap = -1, absoluteGap = -1 }: Pick<Settings, 'gap' | 'absoluteGap'>,
): boolean {
  return (
    objective !== null &&
    bound !== null &&
    (relativeGap(objective, bound) <= gap || Math.abs(objective - bound) <= absoluteGap)
  );
}

/** Why the search need not go on, or null if it must. */
export function settledBy(
  bounds: ObjectiveBounds,
  settings: Pick<Settings, 'gap' | 'absoluteGap'>,
): 'proof' | 'gap' | null {
  if (isProved(bounds)) return 'proof';
  if (!isWithinGap(bounds.objective, trustedBound(bounds), settings)) return null;
  return statusOf(bounds) === 'optimal' ? 'proof' : 'gap';
}

/** The bounds in the user's sense. */
export function figuresOf(bounds: ObjectiveBounds): Pick<Result, 'objective' | 'bound' | 'gap'> {
  const { sense, objective } = bounds;
  const bound = trustedBound(bounds);
  const forUser = (value: number | null): number | null => (value === null ? null : inUserSense(sense, value) + 0);
  const gap = objective === null || bound === null ? null : relativeGap(objective, bound);
  return { objective: forUser(objective), bound: forUser(bound), gap };
}

/** The status and the figures of a result. A model that is infeasible or unbounded has no figures. */
export function verdictOf(bounds: ObjectiveBounds): Pick<Result, 'status' | 'objective' | 'bound' | 'gap' | 'proof'> {
  const status = statusOf(bounds);
  const { boundProof = 'floating-point', conclusionProof = 'floating-point' } = bounds;
  if (status === 'unbounded' || status === 'infeasible')
    return { status, objective: null, bound: null, gap: null, proof: { kind: conclusionProof } };
  const figures = figuresOf(bounds);
  return { status, ...figures, ...(figures.bound !== null && { proof: { kind: boundProof } }) };
}
