/*
 * A view is a variable or its negative: 2j stands for x_j, and 2j + 1 for −x_j. So every bound is a lower bound.
 * A literal is a pair (view, bound) that says view ≥ bound. Its negation is (opposite(view), 1 − bound).
 * For a binary b, "true" is (plus(b), 1) and "false" is (minus(b), 0).
 */

/** No bound may exceed this in size, so that the sum of two bounds is still a 32-bit integer. */
export const MAX_BOUND = 2 ** 30 - 1;

export const plus = (variable: number): number => variable << 1;
export const minus = (variable: number): number => (variable << 1) | 1;
export const opposite = (view: number): number => view ^ 1;
export const variableOf = (view: number): number => view >> 1;

export type Literal = readonly [view: number, bound: number];

export const atLeast = (variable: number, value: number): Literal => [plus(variable), value];
export const atMost = (variable: number, value: number): Literal => [minus(variable), 0 - value];
export const negation = ([view, bound]: Literal): Literal => [view ^ 1, 1 - bound];

/** A copy with room for at least `length` items. */
export function grown<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A stack of pairs of integers, mostly literals. `size` counts integers, so it rises by two. */
export class PairStack {
  items = new Int32Array(64);
  size = 0;

  push(first: number, second: number): void {
    if (this.size === this.items.length) this.items = grown(this.items, 0);
    this.items[this.size++] = first;
    this.items[this.size++] = second;
  }
}
