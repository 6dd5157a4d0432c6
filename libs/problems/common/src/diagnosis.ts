// Why a solve has no answer. The lanes find it by number, and the result tells it by name.

export type DiagnosisKind = 'conflict' | 'broken_rows' | 'ray';

export interface DiagnosisItem {
  /** `variable` is one that runs away. The others are conditions, named as `check` names them. */
  readonly kind: 'row' | 'bound' | 'integrality' | 'semi' | 'sos' | 'indicator' | 'variable';
  readonly name: string;
  /** The sides that matter; null where one is open, or plays no part. */
  readonly lower: number | null;
  readonly upper: number | null;
  /** For a broken row, its value when last broken. For a ray, the variable's rate of change. Else null. */
  readonly value: number | null;
  /** The same in words. */
  readonly message: string;
}

export interface Diagnosis {
  /** `conflict` goes with the status `infeasible`, `broken_rows` with `no_solution`, and `ray` with `unbounded`. */
  readonly kind: DiagnosisKind;
  readonly summary: string;
  readonly items: readonly DiagnosisItem[];
  /** How many more items there are than are listed. */
  readonly omitted: number;
}

export interface Finding extends Omit<DiagnosisItem, 'name' | 'message'> {
  readonly index: number;
  /** A set's name is in the problem, and not with the other names. */
  readonly name?: string;
  /** The part of the search's points at which it was broken. */
  readonly share?: number;
}

export interface Findings extends Pick<Diagnosis, 'kind' | 'omitted'> {
  readonly items: readonly Finding[];
}
