/** No bound is `null`, an infinity, or an infinity spelt out. */
export type JsonBound = number | null | 'inf' | '+inf' | '-inf' | 'Infinity' | '-Infinity';

export interface JsonVariable {
  readonly name: string;
  /** By default `continuous`. The last two are 0, or else between their bounds. */
  readonly type?: 'continuous' | 'integer' | 'binary' | 'semi-continuous' | 'semi-integer';
  /** By default 0. */
  readonly lower?: JsonBound;
  /** By default none. */
  readonly upper?: JsonBound;
}

/** The sum of the parts. */
export interface JsonTerms {
  /** Variables, numbers, `+ - * / ^`, and functions such as `sqrt`, `exp`, `log`, `abs`, `sin`, `tanh` and `max`. */
  readonly expression?: string;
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
  /** The constraint need hold only where this binary variable has this value, by default 1. */
  readonly indicator?: { readonly variable: string; readonly value?: 0 | 1 };
}

/** A special ordered set. Of type 1, at most one member is not zero; of type 2, at most two, which are neighbours. */
export interface JsonSet {
  readonly name?: string;
  readonly type: 1 | 2;
  readonly variables: readonly string[];
  /** One for each variable, to order them. By default they are in order as listed. */
  readonly weights?: readonly number[];
}

/** A model as plain data: the content of a JSON model file. */
export interface JsonModel {
  readonly formatVersion?: number;
  readonly name?: string;
  readonly variables: readonly JsonVariable[];
  readonly objective?: JsonObjective;
  readonly constraints?: readonly JsonConstraint[];
  readonly sos?: readonly JsonSet[];
}
