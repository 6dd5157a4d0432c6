import {
  builderWithVariables,
  hasExpressions,
  isBinary,
  isLinear,
  OBJECTIVE,
  type Problem,
  type ProblemBuilder,
  visitTerms,
} from '@nint/model';

/** A linear problem whose first variables are those of a quadratic one, and which relaxes it. */
export interface Linearisation {
  readonly problem: Problem;
  /** Whether the two have the same solutions. */
  readonly exact: boolean;
  /** The point of the linear problem that stands for x. */
  lift(x: Float64Array): Float64Array;
}

/** An integer factor with a wider range is not written in bits. */
const WIDEST_EXPANSION = 1024;
/** Bounds beyond this make envelopes that an LP cannot hold to its tolerance. */
const LARGEST_BOUND = 1e6;
/** Tangents under a continuous square, evenly spaced. */
const TANGENTS = 8;

type Term = readonly [variable: number, coefficient: number];

/** Replaces each product by a new variable, under McCormick's envelope. */
class Envelopes {
  exact = true;
  readonly builder: ProblemBuilder;
  /** How each new variable follows from those before it. */
  readonly definitions: ((x: Float64Array) => number)[] = [];
  private readonly products = new Map<string, number>();
  private readonly sides = new Set<string>();
  private readonly bits = new Map<number, number[]>();

  constructor(private readonly source: Problem) {
    this.builder = builderWithVariables(source);
  }

  /** Linear terms for x_a·x_b. A positive `pressure` says that the model only gains from a lower value. */
  termsOf(a: number, b: number, pressure: number): Term[] {
    const { source } = this;
    const range = (j: number): number => (source.integer[j] ? source.upper[j] - source.lower[j] : Infinity);
    if (a === b && isBinary(source, a)) return [[a, 1]];
    const [narrow, other] = range(a) <= range(b) ? [a, b] : [b, a];
    if (range(narrow) > 1 && range(narrow) <= WIDEST_EXPANSION) {
      const parts = this.bitsOf(narrow).map((bit, k): Term => [this.product(bit, other, pressure), 2 ** k]);
      return [...parts, [other, source.lower[narrow]]];
    }
    if (range(narrow) > 1) this.exact = false;
    return [[this.product(a, b, pressure), 1]];
  }

  /** x = lower + Σ 2^k·bit_k. */
  private bitsOf(j: number): number[] {
    const { lower, upper } = this.source;
    let bits = this.bits.get(j);
    if (bits) return bits;
    const count = Math.ceil(Math.log2(upper[j] - lower[j] + 1));
    bits = Array.from({ length: count }, (_, k) => this.define(0, 1, true, (x) => ((x[j] - lower[j]) >> k) & 1));
    this.addRow(lower[j], lower[j], [[j, 1], ...bits.map((bit, k): Term => [bit, -(2 ** k)])]);
    this.bits.set(j, bits);
    return bits;
  }

  private product(a: number, b: number, pressure: number): number {
    const { lower, upper } = this.builder;
    const key = `${a} ${b}`;
    const corners = [lower[a] * lower[b], lower[a] * upper[b], upper[a] * lower[b], upper[a] * upper[b]];
    const least = a === b ? Math.max(0, Math.min(...corners)) : Math.min(...corners);
    const w = this.products.get(key) ?? this.define(least, Math.max(...corners), false, (x) => x[a] * x[b]);
    this.products.set(key, w);
    // Each plane is (x_a − p)(x_b − q) ≥ 0 or ≤ 0, with w for the product.
    const plane = (p: number, q: number, isBelow: boolean): void =>
      this.addRow(isBelow ? -p * q : -Infinity, isBelow ? Infinity : -p * q, [
        [w, 1],
        [a, -q],
        [b, -p],
      ]);
    const isNew = (side: string): boolean => this.sides.size < this.sides.add(`${key} ${side}`).size;
    if (pressure >= 0 && isNew('below')) {
      const count = a === b ? TANGENTS : 1;
      for (let k = 0; k <= count; k++) {
        const share = (k / count) ** 2;
        plane(lower[a] + share * (upper[a] - lower[a]), lower[b] + share * (upper[b] - lower[b]), true);
      }
    }
    if (pressure <= 0 && isNew('above')) {
      plane(lower[a], upper[b], false);
      if (a !== b) plane(upper[a], lower[b], false);
    }
    return w;
  }

  private define(lower: number, upper: number, integer: boolean, value: (x: Float64Array) => number): number {
    this.definitions.push(value);
    return this.builder.addVariable(lower + 0, upper + 0, integer);
  }

  private addRow(lower: number, upper: number, terms: readonly Term[]): void {
    const row = this.builder.addRow(lower + 0, upper + 0);
    for (const [j, c] of terms) this.builder.addLinear(row, j, c);
  }
}

/** Null where a factor has no usable bound, or where there are expressions. */
export function linearise(source: Problem): Linearisation | null {
  if (isLinear(source)) return { problem: source, exact: true, lift: (x) => x };
  if (hasExpressions(source)) return null;
  const isWide = (j: number): boolean => Math.max(-source.lower[j], source.upper[j]) > LARGEST_BOUND;
  if ([source.products, source.rowProducts].some(({ first, second }) => first.some(isWide) || second.some(isWide)))
    return null;

  const envelopes = new Envelopes(source);
  const { builder, definitions } = envelopes;
  const copy = (from: number, to: number, pressure: number): void =>
    visitTerms(source, from, {
      linear: (j, c) => builder.addLinear(to, j, c),
      product: (a, b, c) => {
        for (const [j, factor] of envelopes.termsOf(a, b, pressure * c)) builder.addLinear(to, j, c * factor);
      },
    });
  builder.offset = source.offset;
  copy(OBJECTIVE, OBJECTIVE, 1);
  source.rowLower.forEach((lower, i) => {
    const upper = source.rowUpper[i];
    copy(i, builder.addRow(lower, upper), Number(upper < Infinity) - Number(lower > -Infinity));
  });
  const lift = (x: Float64Array): Float64Array => {
    const lifted = new Float64Array(x.length + definitions.length);
    lifted.set(x);
    definitions.forEach((value, k) => (lifted[x.length + k] = value(lifted)));
    return lifted;
  };
  return { problem: builder.build(), exact: envelopes.exact, lift };
}
