/** How a claim was established, from the strongest way to the weakest. */
export const PROOF_KINDS = ['exact', 'checked', 'floating-point'] as const;

export type ProofKind = (typeof PROOF_KINDS)[number];

/** A proof is as strong as its weakest step. */
export function weakerProof(first: ProofKind, second: ProofKind): ProofKind {
  return PROOF_KINDS.indexOf(first) > PROOF_KINDS.indexOf(second) ? first : second;
}

/** How a result's status and bound were established. */
export interface Proof {
  readonly kind: ProofKind;
}

/** A bound may pass a verified solution by this much, relative, through the tolerances alone. */
const BOUND_SLACK = 1e-5;

/** Whether a verified solution shows that a lower bound is wrong. */
export function refutesBound(objective: number, bound: number): boolean {
  return bound > objective + BOUND_SLACK * Math.max(1, Math.abs(objective));
}
