/** x = 0, or lower ≤ x ≤ upper. With an integer x it is semi-integer. The interval does not hold 0. */
export interface SemiVariable {
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
}

/** A special ordered set. Of type 1, at most one member is not zero; of type 2, at most two, which are neighbours. */
export interface OrderedSet {
  readonly name: string;
  readonly type: 1 | 2;
  /** By ascending weight. */
  readonly variables: readonly number[];
  readonly weights: readonly number[];
}

/** Where the binary `variable` equals `value`, the body of `row` lies between these sides. */
export interface Indicator {
  readonly row: number;
  readonly variable: number;
  readonly value: 0 | 1;
  readonly lower: number;
  readonly upper: number;
}

/**
 * The either-or conditions of a problem. Without them the problem is a relaxation of itself: a semi-continuous
 * variable's own bounds also hold 0, and an indicator row's own sides are infinite. So a bound that ignores them is
 * still true, but a solution or an export that does is not.
 */
export interface Logic {
  readonly semis: readonly SemiVariable[];
  readonly sets: readonly OrderedSet[];
  readonly indicators: readonly Indicator[];
}
