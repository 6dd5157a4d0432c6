/** No bound is `null`, an infinity, or an infinity spelt out. */
export type JsonBound = number | null | 'inf' | '+inf' | '-inf' | 'Infinity' | '-Infinity';

export interface JsonVariable {
  readonly name: string;
  /** By default `continuous`. */
  readonly type?: 'continuous' | 'integer' | 'binary';
  /** By default 0. */
  readonly lower?: JsonBound;
  /** By default none. */
  readonly upper?: JsonBound;
}

/** The sum of the three parts. */
export interface JsonTerms {
  readonly linear?: Readonly<Record<string, number>>;
  /** `[a, b, c]` is c·a·b, with no factor of ½. */
  readonly quadratic?: readonly (readonly [string, string, number])[];
  readonly constant?: number;
}

export interface JsonObjective extends JsonTerms {
  /** By default `min`. */
  readonly sense?: 'min' | 'max';
}

/** `lower ≤ terms ≤ upper`; a side that is left out is open. */
export interface JsonConstraint extends JsonTerms {
  readonly name?: string;
  readonly lower?: JsonBound;
  readonly upper?: JsonBound;
}

/** A model as plain data: the content of a JSON model file. */
export interface JsonModel {
  readonly formatVersion?: number;
  readonly name?: string;
  readonly variables: readonly JsonVariable[];
  readonly objective?: JsonObjective;
  readonly constraints?: readonly JsonConstraint[];
}
