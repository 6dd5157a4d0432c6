/** What moves into the objective: the linear rows, the binary conditions, or both. */
export type StrategyName = 'linear' | 'binary' | 'both';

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
