import type { LaneContext } from '@nint/lanes';
import { weakerProof } from '@nint/model';
import type { ReductionProof } from '../trusted-presolve';

export type Claims = Pick<LaneContext<unknown>, 'raiseBound' | 'conclude'>;

/** Claims about the lanes' problem. None is stronger than the reduction that led to that problem. */
export function claimsThrough(reduction: ReductionProof, claims: Claims): Claims {
  if (reduction === 'unproved') return { raiseBound: () => undefined, conclude: () => undefined };
  return {
    raiseBound: (bound, kind = 'floating-point') => claims.raiseBound(bound, weakerProof(kind, reduction)),
    conclude: (conclusion, kind = 'floating-point') => claims.conclude(conclusion, weakerProof(kind, reduction)),
  };
}
