// Bound propagation with outward rounding. From Σ a_j·x_j ≤ b, each term is at most b less the least of the others.
import {
  EnclosedSum,
  entryCount,
  hasExpressionIn,
  isLinearRow,
  OBJECTIVE,
  type Problem,
  readingError,
  roundedUpward,
  type SparseMatrix,
  transpose,
  variablesWhere,
} from '@nint/model';
import { IndexSet } from '@nint/numerics';
import type { NodeBox } from '../relaxation';
import { dataErrors } from './data-error';

/** A bound moves only by this share of its range or size, or propagation could creep for ever. */
const LEAST_PROGRESS = 0.02;
/** One call visits at most this many times the problem's entries. */
const PASS_LIMIT = 10;
/** A larger bound tells nothing. */
const LARGEST_BOUND = 1e30;

export function copyOfBox({ lower, upper, rowLower, rowUpper }: NodeBox): NodeBox {
  return { lower: lower.slice(), upper: upper.slice(), rowLower: rowLower.slice(), rowUpper: rowUpper.slice() };
}

/** Unlike the searches' propagation it never cuts off a solution, whatever the magnitudes. */
export class SafePropagator {
  /** Counted since the caller last cleared it. */
  operations = 0;
  private readonly columns: SparseMatrix;
  /** One line, which is empty unless the objective is linear. */
  private readonly objective: SparseMatrix;
  private readonly errors: Float64Array;
  private pending: IndexSet;
  private scanning: IndexSet;
  private readonly sum = new EnclosedSum();

  constructor(private readonly problem: Problem) {
    const { cost, products } = problem;
    const isLinear = products.value.length === 0 && !hasExpressionIn(problem, OBJECTIVE);
    const index = variablesWhere(problem, (j) => isLinear && cost[j] !== 0);
    this.objective = { start: Int32Array.of(0, index.length), index, value: Float64Array.from(index, (j) => cost[j]) };
    this.columns = transpose(problem.rows, problem.variableCount);
    this.errors = dataErrors(problem);
    this.pending = new IndexSet(problem.rowCount);
    this.scanning = new IndexSet(problem.rowCount);
  }

  /** Narrows the box around the solutions whose objective is at most the cutoff. False if there are none. */
  narrow(box: NodeBox, cutoff = Infinity): boolean {
    const { problem } = this;
    const limit = this.operations + 30 * PASS_LIMIT * entryCount(problem);
    const hasCutoff = cutoff < Infinity && this.objective.index.length > 0;
    const room = hasCutoff ? roundedUpward(cutoff - problem.offset) + readingError(problem.offset) : Infinity;
    if (box.lower.some((lower, j) => lower > box.upper[j])) return false;
    for (let i = 0; i < problem.rowCount; i++) this.pending.add(i);
    do {
      [this.pending, this.scanning] = [this.scanning, this.pending];
      this.pending.clear();
      for (let at = 0; at < this.scanning.size; at++) {
        const i = this.scanning.items[at];
        if (!isLinearRow(problem, i)) continue;
        if (!this.scan(box, problem.rows, i, 1, box.rowUpper[i], this.errors[i])) return false;
        if (!this.scan(box, problem.rows, i, -1, -box.rowLower[i], this.errors[i])) return false;
      }
      if (!this.scan(box, this.objective, 0, 1, room, 0)) return false;
    } while (this.pending.size > 0 && this.operations < limit);
    return true;
  }

  /** Imposes sign·a·x ≤ side + error. */
  private scan(box: NodeBox, matrix: SparseMatrix, line: number, sign: number, side: number, error: number): boolean {
    if (side === Infinity) return true;
    const { start, index, value } = matrix;
    const { lower, upper } = box;
    const sum = this.sum.reset();
    let unbounded = -1;
    this.operations += 30 * (start[line + 1] - start[line]);
    sum.addMultiple(1, side);
    for (let k = start[line]; k < start[line + 1]; k++) {
      const a = sign * value[k];
      const near = a > 0 ? lower[index[k]] : upper[index[k]];
      if (Number.isFinite(near)) sum.addProduct(-a, near);
      else if (unbounded >= 0) return true;
      else unbounded = k;
    }
    const room = error > 0 ? roundedUpward(sum.most + error) : sum.most;
    if (unbounded >= 0) return this.limit(box, index[unbounded], sign * value[unbounded], 0, room);
    if (room < 0) return false;
    for (let k = start[line]; k < start[line + 1]; k++) {
      const a = sign * value[k];
      const j = index[k];
      if (Math.abs(a) * (upper[j] - lower[j]) > room && !this.limit(box, j, a, a > 0 ? lower[j] : -upper[j], room))
        return false;
    }
    return true;
  }

  /** Imposes sign(a)·x ≤ from + room/|a|. */
  private limit({ lower, upper }: NodeBox, j: number, a: number, from: number, room: number): boolean {
    const real = roundedUpward(from + roundedUpward(room / Math.abs(a)) + 2 * readingError(from));
    const bound = this.problem.integer[j] ? Math.floor(real) : real;
    const near = a > 0 ? lower[j] : -upper[j];
    const far = a > 0 ? upper[j] : -lower[j];
    if (bound < near) return false;
    if (!(Math.abs(bound) < LARGEST_BOUND && bound < far)) return true;
    if (far < Infinity && far - bound < LEAST_PROGRESS * (near > -Infinity ? far - near : Math.abs(far))) return true;
    if (a > 0) upper[j] = bound + 0;
    else lower[j] = 0 - bound;
    const { start, index } = this.columns;
    for (let k = start[j]; k < start[j + 1]; k++) this.pending.add(index[k]);
    return true;
  }
}
