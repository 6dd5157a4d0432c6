import {
  hasQuadraticRows,
  type IndexedProblem,
  ProblemBuilder,
  type SparseMatrix,
  transpose,
  visitTerms,
} from '@nint/model';

/** The position of `index` in a line that holds it. */
export function findEntry(matrix: SparseMatrix, line: number, index: number): number {
  let low = matrix.start[line];
  let high = matrix.start[line + 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (matrix.index[middle] < index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An entry for each variable that is in a row at all, linearly or in a product. */
function patternOf(problem: IndexedProblem): SparseMatrix {
  const builder = new ProblemBuilder();
  for (let j = 0; j < problem.variableCount; j++) builder.addVariable();
  for (let i = 0; i < problem.rowCount; i++) {
    builder.addRow();
    const mark = (j: number): void => builder.addLinear(i, j, 1);
    visitTerms(problem, i, { linear: mark, product: (a, b) => [a, b].forEach(mark) });
  }
  return builder.build().rows;
}

/**
 * The slopes of the rows at a moving point. A step δ of a variable changes a row by δ·(slope + δ·curvature).
 * With linear rows alone, these are the problem's own arrays.
 */
export class Jacobian {
  readonly varies: boolean;
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
  /** Parallel to `columns.value`; empty unless the slopes vary. */
  readonly curvature: Float64Array;
  /** For each entry of the product incidence, where the other factor's slope stands. */
  private readonly inRows: Int32Array;
  private readonly inColumns: Int32Array;

  constructor(private readonly problem: IndexedProblem) {
    const { start, row, index, value } = problem.productIncidence;
    this.varies = hasQuadraticRows(problem);
    this.rows = this.varies ? patternOf(problem) : problem.rows;
    this.columns = this.varies ? transpose(this.rows, problem.variableCount) : problem.columns;
    this.inRows = index.map((other, k) => findEntry(this.rows, row[k], other));
    this.inColumns = index.map((other, k) => findEntry(this.columns, other, row[k]));
    this.curvature = new Float64Array(this.varies ? this.columns.value.length : 0);
    for (let j = 0; j < problem.variableCount; j++) {
      for (let k = start[j]; k < start[j + 1]; k++) if (index[k] === j) this.curvature[this.inColumns[k]] = value[k];
    }
  }

  reset(x: Float64Array): void {
    if (!this.varies) return;
    const { rows, rowCount } = this.problem;
    this.rows.value.fill(0);
    this.columns.value.fill(0);
    for (let i = 0; i < rowCount; i++) {
      for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
        this.rows.value[findEntry(this.rows, i, rows.index[k])] = rows.value[k];
        this.columns.value[findEntry(this.columns, rows.index[k], i)] = rows.value[k];
      }
    }
    x.forEach((value, j) => this.shift(j, value));
  }

  /** Follows a step of one variable. Returns the entries visited. */
  shift(variable: number, step: number): number {
    const { start, index, value } = this.problem.productIncidence;
    for (let k = start[variable]; k < start[variable + 1]; k++) {
      const change = (index[k] === variable ? 2 : 1) * value[k] * step;
      this.rows.value[this.inRows[k]] += change;
      this.columns.value[this.inColumns[k]] += change;
    }
    return start[variable + 1] - start[variable];
  }
}
