/** What is proved of the relaxation. It describes the reformulation, and never makes an answer optimal. */
export interface Certificate {
  readonly kind: 'exact' | 'limit' | 'none';
  /** The theorem that applies, or the assumption that fails. */
  readonly reason: string;
}

export const GUESSED_BOUND: Certificate = {
  kind: 'none',
  reason: 'An either-or condition has a variable with no usable bound, so the searches cover only a part of the model.',
};

/** A search computes no finite threshold for its weights, so it claims the limit at most. */
export function searchCertificate(unboundedVariable: string | null): Certificate {
  if (unboundedVariable !== null) {
    return {
      kind: 'none',
      reason: `${unboundedVariable} has no finite bound, even after propagation, so the domain is not compact.`,
    };
  }
  return {
    kind: 'limit',
    reason: 'As the weights grow, the global minimisers of the relaxation tend to solutions of the model (Theorem 5).',
  };
}
