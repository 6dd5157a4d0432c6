// At each feasible point of the unit box, this is at most the objective (Proposition 2):
//
//     f(s) + Σ d_j (s_j² − 1) + Σ y_i (a_i·s − lower_i)(a_i·s − upper_i) + Σ λ_i (q_i(s) − side_i)
//
// Here y ≥ 0 on the linear rows, d_j ≥ 0 unless s_j is a spin, and λ_i has the sign that suits its quadratic row's side.
// Where the sum is convex, its minimum is a bound: the value of a feasible point of the semidefinite dual.
import {
  builderWithVariables,
  type IndexedProblem,
  indexProblem,
  isQuadraticRow,
  lineLength,
  OBJECTIVE,
  type Problem,
  visitTerms,
} from '@nint/model';
import { convexMinimum } from './convex-minimum';
import { eliminate, type Elimination } from './elimination';
import { roundingError, type Work } from './work';

/** Counted operations to collect and sort one term. */
const TERM_COST = 60;

export class Lagrangian {
  private constructor(
    private readonly quadratic: IndexedProblem,
    private readonly error: number,
    private readonly elimination: Elimination,
  ) {}

  /** With y or λ for each row. Null where the matrix is too large to factorise. */
  static *of(problem: IndexedProblem, multipliers: Float64Array): Work<Lagrangian | null> {
    const [quadratic, error] = multipliers.some(Boolean) ? withRows(problem, multipliers) : [problem, 0];
    yield TERM_COST * (quadratic.products.value.length + quadratic.variableCount);
    const elimination = yield* eliminate(quadratic.couplings);
    return elimination && new Lagrangian(quadratic, error, elimination);
  }

  /** The bound with these d; −∞ where they do not make the sum convex. */
  *bound(multipliers: Float64Array): Work<number> {
    const { integer, squares, offset } = this.quadratic;
    const d = multipliers.map((value, j) => (integer[j] ? value : Math.max(0, value)));
    const diagonal = d.map((value, j) => value + squares[j]);
    const least = yield* convexMinimum(this.quadratic, diagonal, this.elimination);
    const mass = d.reduce((sum, value, j) => sum + Math.abs(value) + Math.abs(squares[j]), Math.abs(offset) - least);
    const bound =
      offset + least - d.reduce((sum, value) => sum + value, 0) - this.error - roundingError(mass, d.length);
    return Number.isFinite(bound) ? bound : -Infinity;
  }
}

/** The objective with the rows' terms, and the most that rounding can have changed it anywhere on the box. */
function withRows(problem: Problem, multipliers: Float64Array): [IndexedProblem, number] {
  const { rows, rowLower, rowUpper } = problem;
  const builder = builderWithVariables(problem);
  let mass = 0;
  const weighed = (c: number): number => ((mass += Math.abs(c)), c);
  const addTerms = (row: number, factor: number): void =>
    visitTerms(problem, row, {
      linear: (j, c) => builder.addLinear(OBJECTIVE, j, weighed(factor * c)),
      product: (a, b, c) => builder.addProduct(OBJECTIVE, a, b, weighed(factor * c)),
    });

  builder.offset = weighed(problem.offset);
  addTerms(OBJECTIVE, 1);
  multipliers.forEach((y, i) => {
    if (y !== 0 && isQuadraticRow(problem, i)) {
      builder.offset -= weighed(y * (y > 0 ? rowUpper[i] : rowLower[i]));
      addTerms(i, y);
    } else if (y > 0) {
      builder.offset += weighed(y * rowLower[i] * rowUpper[i]);
      addTerms(i, -y * (rowLower[i] + rowUpper[i]));
      for (let k = rows.start[i], end = k + lineLength(rows, i); k < end; k++) {
        for (let other = k; other < end; other++) {
          const c = (other === k ? y : 2 * y) * rows.value[k] * rows.value[other];
          builder.addProduct(OBJECTIVE, rows.index[k], rows.index[other], weighed(c));
        }
      }
    }
  });
  // No coefficient is the sum of more than one term for each row and one for the objective.
  return [indexProblem(builder.build()), roundingError(mass, problem.rowCount)];
}
