import type { Certificate } from './certificate';
import type { PenaltyForm } from './encode/encoding';

export type LowerBoundMethod = 'term-by-term' | 'eigenvalue' | 'semidefinite' | 'enumeration';

/** The weight of one penalty, or of several conflicts of one row that agree in every number. */
export interface WeightEntry {
  /** The row; or for `product` and `fixed`, the bit. */
  readonly name: string;
  readonly form: PenaltyForm;
  readonly weight: number;
  /** Any weight strictly above this is enough. */
  readonly threshold: number;
  /** The threshold is (U − L)/h̃; or base + (U − shifted.L)/h̃; or what clearing one literal can cost. */
  readonly rule: 'theorem-3' | 'shifted' | 'repair';
  readonly hTilde: number;
  /** Under a shift, this penalty's part in it. */
  readonly base?: number;
  /** The conflicts, by the numbers of their bits. −1 − j stands for the complement of bit j. */
  readonly pairs?: readonly (readonly [number, number])[];
}

/** Every number speaks of the minimised objective. U, L and h̃ are null where no threshold was computed. */
export interface ExportCertificate extends Certificate {
  readonly theorem: string | null;
  /** At least the model's optimum. */
  readonly U: number | null;
  /** The bits that are 1 in the feasible point whose value is U; null where U is the top of the objective's range. */
  readonly witness: readonly number[] | null;
  /** At most the objective's least value with no rows. */
  readonly L: number | null;
  readonly LMethod: LowerBoundMethod | null;
  /** No penalty has a positive value below this. */
  readonly hTilde: number | null;
  /** A bound on the objective plus each penalty times its base. */
  readonly shifted: { readonly L: number; readonly LMethod: LowerBoundMethod } | null;
  readonly weights: readonly WeightEntry[];
  /** The largest weight of a row, and the weight of the fractions; 0 where the relaxation has none. */
  readonly y: number;
  readonly z: number;
  /** What z had to exceed: the largest coefficient of a square, or under `binary` a bound on the largest eigenvalue. */
  readonly curvature: number | null;
  /** The step, where the certificate speaks only of points on a grid. */
  readonly grid: number | null;
  readonly assumptions: readonly string[];
}

export interface ExportSummary {
  readonly variables: number;
  /** How many of those are slacks, and how many stand for products. */
  readonly slacks: number;
  readonly products: number;
  readonly couplers: number;
  /** The largest magnitude of a coefficient over the smallest that is not zero; null without any. */
  readonly coefficientRatio: number | null;
}

/** A variable of the model is `constant` plus the sum of each factor times the export's variable of that number. */
export interface Decoding {
  readonly name: string;
  readonly constant: number;
  readonly terms: readonly (readonly [variable: number, factor: number])[];
}
