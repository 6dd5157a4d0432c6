import { inUserSense, OPTIMALITY_GAP, relativeGap, type Sense } from '@nint/model';
import type { Conclusion } from '@nint/rounding';
import type { Result, Status } from './result';

/** A bound may pass a verified solution by this much, relative, through the tolerances alone. Beyond, it is wrong. */
const BOUND_SLACK = 1e-5;

/** What is known of a problem. The objective and the bound are minimised ones, and null while there is none. */
export interface ObjectiveBounds {
  readonly sense: Sense;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly conclusion: Conclusion | null;
}

function trustedBound({ objective, bound }: ObjectiveBounds): number | null {
  if (bound === null || objective === null) return bound;
  return bound > objective + BOUND_SLACK * Math.max(1, Math.abs(objective)) ? null : Math.min(bound, objective);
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

/** The bounds in the user's sense. */
export function figuresOf(bounds: ObjectiveBounds): Pick<Result, 'objective' | 'bound' | 'gap'> {
  const { sense, objective } = bounds;
  const bound = trustedBound(bounds);
  const forUser = (value: number | null): number | null => (value === null ? null : inUserSense(sense, value) + 0);
  const gap = objective === null || bound === null ? null : relativeGap(objective, bound);
  return { objective: forUser(objective), bound: forUser(bound), gap };
}

/** The status and the figures of a result. A model that is infeasible or unbounded has no figures. */
export function verdictOf(bounds: ObjectiveBounds): Pick<Result, 'status' | 'objective' | 'bound' | 'gap'> {
  const status = statusOf(bounds);
  const hasFigures = status !== 'unbounded' && status !== 'infeasible';
  return { status, ...(hasFigures ? figuresOf(bounds) : { objective: null, bound: null, gap: null }) };
}
