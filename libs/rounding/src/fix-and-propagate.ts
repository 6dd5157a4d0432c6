import { clamp, integerVariables, nint, type Problem } from '@nint/model';
import { Domain } from '@nint/numerics';
import type { ReduceContext } from './context';

/** A value this close to an integer is that integer, as far as an LP can tell. */
export const WHOLE = 1e-6;

/** `nearest` is nint. `safe` rounds a fraction the way that fewer rows object to, and opens every switch in use. */
export type RoundingRule = 'nearest' | 'safe';

export interface Fixing {
  /** Whole in the integers, and inside the propagated bounds. */
  readonly x: Float64Array;
  /** False if some row is known to be broken. */
  readonly consistent: boolean;
}

/** For each variable, the rows that a rise can break less those that a fall can. */
function lockBalanceOf({ variableCount, rowCount, rows, rowLower, rowUpper }: Problem): Int32Array {
  const balance = new Int32Array(variableCount);
  for (let i = 0; i < rowCount; i++) {
    const side = Number(rowUpper[i] < Infinity) - Number(rowLower[i] > -Infinity);
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) balance[rows.index[k]] += side * Math.sign(rows.value[k]);
  }
  return balance;
}

/** Fixes the integers one by one, the surest first, and lets the rows narrow the others. */
export class FixAndPropagate {
  readonly integers: Int32Array;
  // Both are made at first use, since a search that finds whole solutions may never need them.
  private ownDomain: Domain | undefined;
  private lockBalance: Int32Array | undefined;

  constructor(private readonly context: ReduceContext) {
    this.integers = integerVariables(context.problem);
  }

  get domain(): Domain {
    if (!this.ownDomain) {
      this.ownDomain = new Domain(this.context.problem);
      this.ownDomain.propagate(false);
    }
    return this.ownDomain;
  }

  round(point: Float64Array, rule: RoundingRule): Fixing {
    const { domain } = this;
    const wanted = this.wantedValues(point, rule);
    const mark = domain.mark();
    let consistent = true;
    for (const j of this.surestFirst(point, wanted)) {
      if (domain.isFixed(j)) continue;
      const value = clamp(wanted[j], domain.lower[j], domain.upper[j]);
      const isUp = value === domain.lower[j] || (value < domain.upper[j] && point[j] > value);
      if (consistent && (this.tryFix(j, value) || this.tryFix(j, isUp ? value + 1 : value - 1))) continue;
      consistent = false;
      domain.narrow(j, value, value);
      domain.propagate(false);
    }
    const x = wanted.map((value, j) => clamp(value, domain.lower[j], domain.upper[j]));
    this.undoTo(mark);
    return { x, consistent };
  }

  /** Fixes a variable and propagates; takes it back if a row objects. */
  tryFix(variable: number, value: number): boolean {
    return this.tryNarrow(variable, value, value);
  }

  tryNarrow(variable: number, lower: number, upper: number): boolean {
    const { domain } = this;
    const mark = domain.mark();
    if (lower > upper || lower < domain.lower[variable] || upper > domain.upper[variable]) return false;
    domain.narrow(variable, lower, upper);
    if (domain.propagate()) return true;
    domain.undoTo(mark);
    return false;
  }

  undoTo(mark: number): void {
    this.domain.undoTo(mark);
    this.context.clock.spend(3 * this.domain.operations + 20 * this.integers.length);
    this.domain.operations = 0;
  }

  private wantedValues(point: Float64Array, rule: RoundingRule): Float64Array {
    const wanted = point.slice();
    const balance = (this.lockBalance ??= lockBalanceOf(this.context.problem));
    for (const j of this.integers) {
      const isOneSided = rule === 'safe' && balance[j] !== 0 && Math.abs(point[j] - nint(point[j])) > WHOLE;
      wanted[j] = isOneSided ? Math.floor(point[j]) + Number(balance[j] < 0) : nint(point[j]);
    }
    if (rule === 'safe') {
      const { bounded, switches } = this.context.structure.variableBounds;
      bounded.forEach((j, k) => point[j] > WHOLE && (wanted[switches[k]] = 1));
    }
    return wanted;
  }

  /**
   * Nonzero values first, since they say the most, by their distance from the point. Then the zeros, from the
   * smallest value up, so that a row that needs one of them is left with its largest.
   */
  private surestFirst(point: Float64Array, wanted: Float64Array): number[] {
    const distance = (j: number): number => Math.abs(point[j] - wanted[j]);
    const byDistance = (a: number, b: number): number => distance(a) - distance(b);
    const [nonzeros, zeros, nearZeros]: number[][] = [[], [], []];
    for (const j of this.context.random.shuffle(this.integers)) {
      (wanted[j] !== 0 ? nonzeros : distance(j) > WHOLE ? nearZeros : zeros).push(j);
    }
    return nonzeros.sort(byDistance).concat(zeros, nearZeros.sort(byDistance));
  }
}
