/** How a claim was established, from the strongest way to the weakest. */
export const PROOF_KINDS = ['exact', 'checked', 'floating-point'] as const;

export type ProofKind = (typeof PROOF_KINDS)[number];

/** A proof is as strong as its weakest step. */
export function weakerProof(first: ProofKind, second: ProofKind): ProofKind {
  return PROOF_KINDS.indexOf(first) > PROOF_KINDS.indexOf(second) ? first : second;
}
