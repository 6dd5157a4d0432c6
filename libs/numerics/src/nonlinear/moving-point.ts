import {
  distanceOutside,
  dot,
  entryCount,
  groupByKey,
  lineDot,
  type SparseMatrix,
  termValue,
  leastRowTolerance,
  transpose,
  visitVariables,
} from '@nint/model';
import { IndexSet } from '../index-set';
import type { TapedProblem } from './taped-problem';

/** A row counts as held within this share of the tolerance, which leaves the rest for drift. */
const TOLERANCE_SHARE = 1e-3;
/** Counted operations of a node. */
const NODE_COST = 5;

/** For each variable, the terms in which it stands. */
function termsByVariable({ expressions, variableCount }: TapedProblem): { start: Int32Array; index: Int32Array } {
  const [owners, terms]: number[][] = [[], []];
  const latest = new Int32Array(variableCount).fill(-1);
  expressions.weight.forEach((_, term) =>
    visitVariables(expressions, term, (j) => {
      if (latest[j] === term) return;
      owners.push(j);
      terms.push((latest[j] = term));
    }),
  );
  const { start, order } = groupByKey(Int32Array.from(owners), variableCount);
  return { start, index: order.map((at) => terms[at]) };
}

/** A point whose objective and rows follow each change of a variable, at the cost of that variable's terms alone. */
export class MovingPoint {
  readonly x: Float64Array;
  /** Of the defined terms, as are the activities. */
  objective = 0;
  readonly activity: Float64Array;
  undefinedTerms = 0;
  /** Since the last `accept` or `reject`: the variables and rows that have changed, and what they were. */
  readonly moved: IndexSet;
  readonly touched: IndexSet;
  readonly activityBefore: Float64Array;
  objectiveBefore = 0;
  undefinedBefore = 0;
  /** Entries visited since the caller last cleared it. */
  operations = 0;
  private readonly xBefore: Float64Array;
  /** Each term with its weight, or NaN. */
  private readonly terms: Float64Array;
  private readonly termsBefore: Float64Array;
  private readonly changedTerms: IndexSet;
  private readonly rowOfTerm: Int32Array;
  private readonly columns: SparseMatrix;
  private readonly termsOf: { start: Int32Array; index: Int32Array };
  private readonly floor: Float64Array;
  private readonly ceiling: Float64Array;

  constructor(readonly problem: TapedProblem) {
    const { variableCount, rowCount } = problem;
    const { termStart, weight } = problem.expressions;
    [this.x, this.xBefore] = [new Float64Array(variableCount), new Float64Array(variableCount)];
    [this.activity, this.activityBefore] = [new Float64Array(rowCount), new Float64Array(rowCount)];
    [this.terms, this.termsBefore] = [weight.slice(), weight.slice()];
    [this.moved, this.touched, this.changedTerms] = [variableCount, rowCount, weight.length].map(
      (n) => new IndexSet(n),
    );
    this.rowOfTerm = new Int32Array(weight.length);
    for (let line = 0; line <= rowCount; line++) this.rowOfTerm.fill(line - 1, termStart[line], termStart[line + 1]);
    this.columns = transpose(problem.rows, variableCount);
    this.termsOf = termsByVariable(problem);
    this.floor = problem.rowLower.map((side, i) => side - TOLERANCE_SHARE * leastRowTolerance(problem, i, side));
    this.ceiling = problem.rowUpper.map((side, i) => side + TOLERANCE_SHARE * leastRowTolerance(problem, i, side));
  }

  /** Recomputes everything from x, after x was set or to shed drift. */
  refresh(): void {
    const { problem, x, activity, terms } = this;
    this.objective = problem.offset + dot(problem.cost, x);
    for (let i = 0; i < problem.rowCount; i++) activity[i] = lineDot(problem.rows, i, x);
    this.undefinedTerms = 0;
    for (let t = 0; t < terms.length; t++) {
      terms[t] = this.evaluate(t);
      if (Number.isNaN(terms[t])) this.undefinedTerms++;
      else this.addTo(this.rowOfTerm[t], terms[t]);
    }
    this.operations += entryCount(problem);
    this.accept();
  }

  violation(row: number, activity = this.activity[row]): number {
    return distanceOutside(activity, this.floor[row], this.ceiling[row]);
  }

  set(variable: number, value: number): void {
    const { x, terms, columns, termsOf } = this;
    const step = value - x[variable];
    if (!this.moved.has(variable)) this.xBefore[variable] = x[variable];
    this.moved.add(variable);
    x[variable] = value;
    this.objective += step * this.problem.cost[variable];
    for (let k = columns.start[variable]; k < columns.start[variable + 1]; k++) {
      this.addTo(columns.index[k], step * columns.value[k]);
    }
    for (let k = termsOf.start[variable]; k < termsOf.start[variable + 1]; k++) {
      const t = termsOf.index[k];
      const before = terms[t];
      if (!this.changedTerms.has(t)) this.termsBefore[t] = before;
      this.changedTerms.add(t);
      terms[t] = this.evaluate(t);
      this.undefinedTerms += Number(Number.isNaN(terms[t])) - Number(Number.isNaN(before));
      this.addTo(this.rowOfTerm[t], (terms[t] || 0) - (before || 0));
    }
    this.operations += 10 + 6 * (columns.start[variable + 1] - columns.start[variable]);
  }

  /** What the terms of a row would gain if a variable took another value; NaN if one is or would be undefined. */
  termChange(row: number, variable: number, value: number): number {
    const { x, termsOf } = this;
    const kept = x[variable];
    let change = 0;
    x[variable] = value;
    for (let k = termsOf.start[variable]; k < termsOf.start[variable + 1]; k++) {
      const t = termsOf.index[k];
      if (this.rowOfTerm[t] === row) change += this.evaluate(t) - this.terms[t];
    }
    x[variable] = kept;
    return change;
  }

  accept(): void {
    this.moved.clear();
    this.touched.clear();
    this.changedTerms.clear();
    this.objectiveBefore = this.objective;
    this.undefinedBefore = this.undefinedTerms;
  }

  reject(): void {
    restore(this.moved, this.xBefore, this.x);
    restore(this.touched, this.activityBefore, this.activity);
    restore(this.changedTerms, this.termsBefore, this.terms);
    this.objective = this.objectiveBefore;
    this.undefinedTerms = this.undefinedBefore;
    this.accept();
  }

  private evaluate(term: number): number {
    const { expressions } = this.problem;
    this.operations += NODE_COST * (expressions.nodeStart[term + 1] - expressions.nodeStart[term]);
    const value = expressions.weight[term] * termValue(expressions, term, this.x);
    return Number.isFinite(value) ? value : NaN;
  }

  private addTo(row: number, change: number): void {
    if (row < 0) return void (this.objective += change);
    if (!this.touched.has(row)) this.activityBefore[row] = this.activity[row];
    this.touched.add(row);
    this.activity[row] += change;
  }
}

function restore({ size, items }: IndexSet, before: Float64Array, values: Float64Array): void {
  for (let k = 0; k < size; k++) values[items[k]] = before[items[k]];
}
