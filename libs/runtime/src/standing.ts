import { inUserSense, OPTIMALITY_GAP, relativeGap, type Sense } from '@nint/model';
import type { Conclusion } from '@nint/rounding';
import type { Result, Status } from './result';

/** A bound may pass a verified solution by this much, relative, through the tolerances alone. Beyond, it is wrong. */
const BOUND_SLACK = 1e-5;

/** What is known of a problem. The objective and the bound are minimised ones, and null while there is none. */
export interface Standing {
  readonly sense: Sense;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly conclusion: Conclusion | null;
}

function trustedBound({ objective, bound }: Standing): number | null {
  if (bound === null || objective === null) return bound;
  return bound > objective + BOUND_SLACK * Math.max(1, Math.abs(objective)) ? null : Math.min(bound, objective);
}

export function statusOf(standing: Standing): Status {
  const { objective, conclusion } = standing;
  if (conclusion === 'unbounded') return 'unbounded';
  if (objective === null) return conclusion === 'infeasible' ? 'infeasible' : 'no_solution';
  return relativeGap(objective, trustedBound(standing) ?? -Infinity) <= OPTIMALITY_GAP ? 'optimal' : 'feasible';
}

/** Whether a proof has ended the solve. The solution that a proof is about may still be on its way. */
export function isProved(standing: Standing): boolean {
  return standing.conclusion !== null && (standing.conclusion !== 'optimal' || statusOf(standing) === 'optimal');
}

/** The standing in the user's sense. */
export function figuresOf(standing: Standing): Pick<Result, 'objective' | 'bound' | 'gap'> {
  const { sense, objective } = standing;
  const bound = trustedBound(standing);
  const forUser = (value: number | null): number | null => (value === null ? null : inUserSense(sense, value) + 0);
  const gap = objective === null || bound === null ? null : relativeGap(objective, bound);
  return { objective: forUser(objective), bound: forUser(bound), gap };
}

/** The status and the figures of a result. A model that is infeasible or unbounded has no figures. */
export function verdictOf(standing: Standing): Pick<Result, 'status' | 'objective' | 'bound' | 'gap'> {
  const status = statusOf(standing);
  const hasFigures = status !== 'unbounded' && status !== 'infeasible';
  return { status, ...(hasFigures ? figuresOf(standing) : { objective: null, bound: null, gap: null }) };
}
