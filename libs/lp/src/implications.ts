// A row g(x) + M·y ≤ b with a huge M is read as an implication: g(x) ≤ b − min M·y, over the values that y still has.
// An engine then never sees M. The row binds once a branch has fixed y, and until then it is as weak as it was.
import { EnclosedSum, type Problem, RowSum, type SparseMatrix } from '@nint/model';
import type { NodeBox } from './relaxation';
import { magnitudeRange, SAFE_RANGE } from './safe-range';

/** Splits a matrix into the entries that fail a test and those that pass it. */
function partition({ start, index, value }: SparseMatrix, passes: Uint8Array): SparseMatrix[] {
  return [0, 1].map((wanted) => {
    const counts = new Int32Array(value.length + 1);
    passes.forEach((flag, k) => (counts[k + 1] = counts[k] + Number(flag === wanted)));
    const isWanted = (_: number, k: number): boolean => passes[k] === wanted;
    return { start: start.map((k) => counts[k]), index: index.filter(isWanted), value: value.filter(isWanted) };
  });
}

export class Implications {
  /** The problem without its big-M terms. Its sides are those of `boxAt`. */
  readonly rest: Problem;
  private readonly bigTerms: SparseMatrix;
  private readonly rows: number[];
  private readonly sum = new EnclosedSum();
  private readonly rowSum = new RowSum();

  constructor(private readonly problem: Problem) {
    const { start, index, value } = problem.rows;
    const isBig = new Uint8Array(value.length);
    for (let i = 0; i < problem.rowCount; i++) {
      const threshold = SAFE_RANGE.rowRatio * Math.max(1, magnitudeRange(value, start[i], start[i + 1]).least);
      for (let k = start[i]; k < start[i + 1]; k++)
        isBig[k] = Number(problem.integer[index[k]] === 1 && Math.abs(value[k]) > threshold);
    }
    const [rows, bigTerms] = partition(problem.rows, isBig);
    this.rest = { ...problem, rows };
    this.bigTerms = bigTerms;
    this.rows = [...problem.rowLower.keys()].filter((i) => bigTerms.start[i + 1] > bigTerms.start[i]);
  }

  /** The box with the big-M terms moved to the sides. */
  boxAt(box: NodeBox): NodeBox {
    if (this.rows.length === 0) return box;
    const [rowLower, rowUpper] = [box.rowLower.slice(), box.rowUpper.slice()];
    for (const i of this.rows) {
      rowLower[i] = -this.movedSide(box, i, -1, -rowLower[i]);
      rowUpper[i] = this.movedSide(box, i, 1, rowUpper[i]);
    }
    return { lower: box.lower, upper: box.upper, rowLower, rowUpper };
  }

  /** Calls back for each variable with a big M, not yet fixed, in a row that x breaks. */
  visitBroken(box: NodeBox, x: Float64Array, visit: (variable: number, excess: number) => void): void {
    const { start, index } = this.bigTerms;
    for (const i of this.rows) {
      const sum = this.rowSum.measure(this.problem, i, x);
      const excess = Math.max(sum.excess(box.rowUpper[i], 1), sum.excess(box.rowLower[i], -1));
      if (excess <= 0) continue;
      for (let k = start[i]; k < start[i + 1]; k++)
        if (box.lower[index[k]] < box.upper[index[k]]) visit(index[k], excess);
    }
  }

  private movedSide({ lower, upper }: NodeBox, row: number, sign: number, side: number): number {
    if (side === Infinity) return side;
    const { start, index, value } = this.bigTerms;
    this.sum.reset().addMultiple(1, side);
    for (let k = start[row]; k < start[row + 1]; k++) {
      const near = (sign * value[k] > 0 ? lower : upper)[index[k]];
      if (!Number.isFinite(near)) return Infinity;
      this.sum.addMultiple(-sign * near, value[k]);
    }
    // A side that is still as large as M binds nothing, and would only upset the engine.
    return this.sum.most > SAFE_RANGE.rowRatio && this.hasOpenTerm({ lower, upper }, row) ? Infinity : this.sum.most;
  }

  private hasOpenTerm({ lower, upper }: Pick<NodeBox, 'lower' | 'upper'>, row: number): boolean {
    const { start, index } = this.bigTerms;
    for (let k = start[row]; k < start[row + 1]; k++) if (lower[index[k]] < upper[index[k]]) return true;
    return false;
  }
}
