import { InputError, type Model } from '@nint/model';
import { Fraction, smaller } from '@nint/numerics';
import { pairKey, Polynomial } from '../exact/polynomial';
import { isEmpty, type Range } from './ranges';

/** A variable of the export: a bit, unless it has bounds. */
export interface Column {
  readonly name: string;
  readonly bounds?: readonly [lower: number, upper: number];
}

/** The bit w that stands for a·b. */
export interface ProductBit {
  readonly w: number;
  readonly a: number;
  readonly b: number;
}

/**
 * Sizes of bits whose sums never pass `span`, and leave no gap wider than `width`. They double, and the last is capped:
 * 0 to 5 takes 1, 2 and 2.
 */
export function bitSizes(span: bigint, width = 0n): bigint[] {
  const sizes: bigint[] = [];
  for (let covered = width; covered < span; covered += sizes[sizes.length - 1])
    sizes.push(smaller(covered + 1n, span - covered));
  return sizes;
}

/** The variables of an export, and the model's in terms of them. */
export class Columns {
  readonly list: Column[] = [];
  /** Each variable of the model, as a polynomial of degree one at most. */
  readonly forms: Polynomial[];
  /** The model's fixed binaries. Each keeps a bit under its name, which stands in no form. */
  readonly fixed: { bit: number; value: number }[] = [];
  readonly productBits: ProductBit[] = [];
  private readonly bitOfPair = new Map<number, number>();
  private readonly taken = new Set<string>();

  /** Where continuous variables may not stay, they must have steps. */
  constructor({ variableNames }: Model, ranges: readonly Range[], mayStayContinuous: boolean) {
    const refusal = (j: number, cause: string): InputError =>
      new InputError(`the variable ${JSON.stringify(variableNames[j])} ${cause}`);
    variableNames.forEach((name, j) => {
      if (this.taken.has(name)) throw refusal(j, 'shares its name with another, so a sample could not tell them apart');
      this.taken.add(name);
    });
    this.forms = ranges.map((range, j) => {
      const { lower, upper, step } = range;
      const name = variableNames[j];
      if (isEmpty(range)) throw refusal(j, 'has no value between its bounds');
      if (!step && mayStayContinuous) {
        const bounds = [lower?.toNumber() ?? -Infinity, upper?.toNumber() ?? Infinity] as const;
        return Polynomial.variable(this.list.push({ name, bounds }) - 1);
      }
      if (!lower || !upper)
        throw refusal(
          j,
          `is unbounded: it has no ${lower ? 'upper' : 'lower'} bound, and no row implies one, so bits cannot hold it`,
        );
      if (!step) throw refusal(j, 'is continuous, so bits can hold it only on a grid; give the step with --grid');
      return this.inBits(name, lower, step, upper.minus(lower).over(step).floor(), range.isBinary);
    });
  }

  /** A column whose name is this one, or as near as is still free. */
  add(stem: string, bounds?: Column['bounds']): number {
    let name = stem;
    for (let copy = 2; this.taken.has(name); copy++) name = `${stem}_${copy}`;
    this.taken.add(name);
    return this.list.push({ name, bounds }) - 1;
  }

  /** The same polynomial on bits, with a bit in place of each product. */
  linearised(polynomial: Polynomial): Polynomial {
    const copy = polynomial.copy();
    copy.products.clear();
    polynomial.eachProduct((a, b, c) => copy.addLinear(a === b ? a : this.productBit(a, b), c));
    return copy;
  }

  private productBit(a: number, b: number): number {
    let w = this.bitOfPair.get(pairKey(a, b));
    if (w !== undefined) return w;
    this.bitOfPair.set(pairKey(a, b), (w = this.add(`${this.list[a].name}_and_${this.list[b].name}`)));
    this.productBits.push({ w, a, b });
    return w;
  }

  private inBits(name: string, lower: Fraction, step: Fraction, span: bigint, isBinary: boolean): Polynomial {
    const form = Polynomial.of(lower);
    if (isBinary && span === 0n) this.fixed.push({ bit: this.list.push({ name }) - 1, value: lower.toNumber() });
    const isItsBit = span === 1n && lower.numerator === 0n && step.compare(Fraction.ONE) === 0;
    bitSizes(span).forEach((size, k) => {
      const bit = isItsBit ? this.list.push({ name }) - 1 : this.add(`${name}_bit${k}`);
      form.add(Polynomial.variable(bit), step.times(size));
    });
    return form;
  }
}
