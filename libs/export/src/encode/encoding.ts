// Turns each row into penalties, by the first pattern that fits. Only the last takes a slack.
import { Fraction, magnitude } from '@nint/numerics';
import { leastValue } from '../exact/bit-values';
import { MAX_PRODUCTS, pairKey, Polynomial, tooManyProducts } from '../exact/polynomial';
import { bitSizes, type Columns } from './columns';
import type { ExactModel, ExactRow } from './exact-model';
import {
  coversArePairs,
  excessOver,
  type Knapsack,
  knapsackOf,
  mirrored,
  reachOf,
  visitCovers,
  type WholeRow,
} from './knapsack';
import { fillSlack, isBroken, type Penalty, productPenalty } from './penalties';

export type PenaltyForm = 'pairs' | 'unsquared' | 'square' | 'two-values' | 'slack' | 'product' | 'fixed';

/** A row, the definition of a product's bit, or a fixed binary. */
export interface Condition {
  readonly name: string;
  readonly form: PenaltyForm;
  /** Its penalties, by number. Several rows may share a conflict. */
  readonly members: readonly number[];
  readonly knapsack?: Knapsack;
  /** The knapsack's sum lies outside its sides by at most this many times the sum of the members. */
  readonly violationPerPenalty?: Fraction;
}

/** How far, relative to its side, the rounding of earlier arithmetic is thought able to have moved a row. */
const DOUBT = new Fraction(1n, 10n ** 9n);

function wholeRowOf({ body, lower, upper }: ExactRow): WholeRow {
  const { terms, unit, constant } = body.copy().fold().primitive();
  return {
    terms,
    lower: lower && lower.minus(constant).over(unit).ceil(),
    upper: upper && upper.minus(constant).over(unit).floor(),
  };
}

/** Whether it may hang on the doubtful digits of a row which points hold it. */
export function hangsOnLastDigits(row: ExactRow): boolean {
  const movedBy = (sign: bigint): WholeRow => {
    const moved = (side: Fraction | null): Fraction | null =>
      side && side.plus(DOUBT.times(sign * (magnitude(side.floor()) + 1n)));
    return wholeRowOf({ ...row, lower: moved(row.lower), upper: moved(row.upper) });
  };
  if (!row.isInDoubt) return false;
  const [down, up] = [movedBy(-1n), movedBy(1n)];
  return down.lower !== up.lower || down.upper !== up.upper;
}

function negated({ terms, lower, upper }: WholeRow): WholeRow {
  return { terms: new Polynomial().add(terms, Fraction.MINUS_ONE), lower: upper && -upper, upper: lower && -lower };
}

export class Encoding {
  readonly columns: Columns;
  readonly penalties: Penalty[] = [];
  readonly conditions: Condition[] = [];
  /** The rows before their products became bits. */
  readonly wholeRows: WholeRow[];
  /** Rows that no point can hold. They have no penalty. */
  readonly impossible: string[] = [];
  private readonly conflictOfPair = new Map<number, number>();

  /** Where it is not compact, every inequality takes a plain slack. */
  constructor(
    readonly model: ExactModel,
    private readonly isCompact: boolean,
  ) {
    const columns = (this.columns = model.columns);
    this.wholeRows = model.rows.map(wholeRowOf);
    this.wholeRows.forEach((row, i) => this.addRow(model.rows[i].name, row));
    for (const { w, a, b } of columns.productBits) {
      this.conditions.push({
        name: columns.list[w].name,
        form: 'product',
        members: [this.add(productPenalty(w, a, b))],
      });
    }
    for (const { bit, value } of columns.fixed) {
      const wrong = 2 * bit + value;
      this.conditions.push({ name: columns.list[bit].name, form: 'fixed', members: [this.addConflict(wrong, wrong)] });
    }
  }

  /** The point with these bits of the model's variables, if every penalty is then exactly zero. */
  feasiblePoint(given: ArrayLike<number>): Uint8Array | null {
    const bits = Uint8Array.from(this.columns.list, (_, j) => Number(given[j] > 0.5));
    for (const { bit, value } of this.columns.fixed) bits[bit] = value;
    for (const { w, a, b } of this.columns.productBits) bits[w] = bits[a] & bits[b];
    for (const penalty of this.penalties) if ('h' in penalty && penalty.slack) fillSlack(penalty.slack, bits);
    return this.penalties.some((penalty) => isBroken(penalty, bits)) ? null : bits;
  }

  private add(penalty: Penalty): number {
    if (this.penalties.length > MAX_PRODUCTS) throw tooManyProducts();
    return this.penalties.push(penalty) - 1;
  }

  private addConflict(first: number, second: number): number {
    const key = pairKey(first, second);
    let k = this.conflictOfPair.get(key);
    if (k === undefined) this.conflictOfPair.set(key, (k = this.add({ first, second })));
    return k;
  }

  private addRow(name: string, row: WholeRow): void {
    if (row.lower === null && row.upper === null) return;
    if (row.terms.degree < 2) return this.addKnapsack(name, knapsackOf(row));
    const sides = [row, negated(row)].map((side) => ({ ...side, least: leastValue(side.terms) }));
    if (sides.some(({ upper, least }) => upper !== null && upper < least)) return void this.impossible.push(name);
    if (sides.every(({ lower, least }) => lower === null || lower <= least)) return;
    for (const { terms, lower, upper, least } of this.isCompact ? sides : []) {
      if (upper === null || (lower !== null && lower > least)) continue;
      // Positive terms are zero or at least the smallest of them.
      const all = [...terms.linear.values(), ...terms.products.values()];
      if (upper >= 0n && all.every((c) => c > upper)) return this.addMonomials(name, terms);
      if (upper > least) continue;
      const h = terms.copy().addConstant(new Fraction(-least));
      return void this.conditions.push({ name, form: 'unsquared', members: [this.add({ h, least: 1n })] });
    }
    // Products become bits first, and the square comes after: the other order is not exact.
    this.addKnapsack(name, knapsackOf({ ...row, terms: this.columns.linearised(row.terms) }));
  }

  private addMonomials(name: string, terms: Polynomial): void {
    const members = [...terms.linear.keys()].map((j) => this.addConflict(2 * j, 2 * j));
    terms.eachProduct((a, b) => members.push(this.addConflict(2 * a, 2 * b)));
    this.conditions.push({ name, form: 'unsquared', members });
  }

  private addKnapsack(name: string, stated: Knapsack): void {
    const { allowed, hasSumBetween, clearance } = reachOf(stated);
    if (!allowed) return void this.impossible.push(name);
    if (!this.isCompact) return this.addSlack(name, stated, 0n);
    const knapsack = { ...stated, lower: allowed[0], upper: allowed[1] };
    const { lower, upper, total, sizes } = knapsack;
    if (lower === 0n && upper === total) return;
    const binding = lower === 0n ? [knapsack] : [knapsack, mirrored(knapsack)];
    if ((lower === 0n || hasSumBetween) && binding.every(coversArePairs)) {
      const members: number[] = [];
      for (const side of binding) visitCovers(side, (a, b) => members.push(this.addConflict(a, b)));
      // Clearing one literal of each broken pair mends the row.
      const violationPerPenalty = new Fraction(sizes[sizes.length - 1]);
      return void this.conditions.push({ name, form: 'pairs', members, knapsack, violationPerPenalty });
    }
    if (hasSumBetween) return this.addSlack(name, knapsack, 1n);
    const width = upper - lower;
    const members = [this.add(window(excessOver(knapsack, lower), width, clearance))];
    const violationPerPenalty = new Fraction(width === 1n ? 2n : 1n, clearance + width);
    this.conditions.push({
      name,
      form: width === 0n ? 'square' : 'two-values',
      members,
      knapsack,
      violationPerPenalty,
    });
  }

  /** With a width of 1, the slack need only come within one of the sum, which saves a bit. */
  private addSlack(name: string, knapsack: Knapsack, width: bigint): void {
    const excess = excessOver(knapsack, knapsack.lower);
    const sizes = bitSizes(knapsack.upper - knapsack.lower, width);
    const bits = sizes.map((_, k) => this.columns.add(`${name}_slack${k}`));
    const rest = bits.reduce((sum, bit, k) => sum.addLinear(bit, -sizes[k]), excess.copy());
    const members = [this.add({ ...window(rest, width, 1n), slack: { excess, bits, sizes, width } })];
    const form = bits.length > 0 ? 'slack' : 'square';
    this.conditions.push({ name, form, members, knapsack, violationPerPenalty: Fraction.ONE });
  }
}

/** t·(t − width), for a t that is 0, or `width`, or at least `clearance` outside them. t·(t − 1) is even, and is halved. */
function window(t: Polynomial, width: bigint, clearance: bigint): { h: Polynomial; least: bigint } {
  const share = new Fraction(1n, width === 1n ? 2n : 1n);
  const h = new Polynomial().addProductOf(t, t.copy().addConstant(new Fraction(-width)), share);
  return { h, least: share.times(clearance * (clearance + width)).floor() };
}
