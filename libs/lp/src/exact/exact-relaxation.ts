import { hasExpressions, hasQuadraticRows, type Problem, roundedDown } from '@nint/model';
import { type Clock, Fraction, gcd, magnitude, quotient } from '@nint/numerics';
import { type NodeBox, type NodeResult, resultWithoutPoint, type SafeRelaxation, type Split } from '../relaxation';
import { CrissCross, isSemidefiniteOn } from './criss-cross';
import { type IntegerTableau, roughQuotient } from './integer-tableau';
import { RationalSimplex } from './rational-simplex';
import { WholeProgram } from './whole-program';

/** Counted operations to set a node up, for each variable and row. */
const NODE_COST = 300;

/** On a larger tableau one solve would take minutes. */
export const MAX_EXACT_SIZE = 1e5;

const INFEASIBLE = resultWithoutPoint(Infinity, 'exact');
const UNKNOWN = resultWithoutPoint(-Infinity, 'exact');

/** The entries of the tableau that an exact solve keeps; +∞ where the rows are not linear, or the objective not quadratic. */
export function exactSize(problem: Problem): number {
  const { variableCount, rowCount, products } = problem;
  if (hasQuadraticRows(problem) || hasExpressions(problem)) return Infinity;
  return products.value.length > 0 ? (variableCount + rowCount) ** 2 : (variableCount + 1) * (rowCount + 1);
}

/**
 * Solves a node's LP or convex QP in rational arithmetic. A node that is infeasible only by the rounding of the model's
 * data counts as feasible. It knows nothing of a node whose objective is not convex.
 */
export class ExactRelaxation implements SafeRelaxation {
  private readonly program: WholeProgram;
  /** For a QP it has no costs, and only finds feasible points. */
  private readonly simplex: RationalSimplex;
  private crissCross: CrissCross | undefined;
  private readonly convexity = new Map<string, boolean>();

  constructor(
    private readonly problem: Problem,
    private readonly clock: Clock,
  ) {
    const { cost, hessian } = (this.program = new WholeProgram(problem));
    this.simplex = new RationalSimplex(this.program, hessian.length > 0 ? cost.map(() => 0n) : cost);
  }

  *solve(box: NodeBox): Generator<void, NodeResult> {
    const result = yield* this.solveWithin(box, false);
    return result === INFEASIBLE && this.program.hasDataErrors ? yield* this.solveWithin(box, true) : result;
  }

  /** Whether the objective is convex in the variables that pass a test. */
  isConvexIn(isFree: (variable: number) => boolean): boolean {
    const { hessian } = this.program;
    const free = [...hessian.keys()].filter(isFree);
    const key = free.join();
    const isConvex = this.convexity.get('all') || (this.convexity.get(key) ?? isSemidefiniteOn(hessian, free));
    this.convexity.set(free.length === hessian.length ? 'all' : key, isConvex).set(key, isConvex);
    return isConvex;
  }

  dispose(): void {
    // It holds nothing outside the heap.
  }

  private *solveWithin(box: NodeBox, isWidened: boolean): Generator<void, NodeResult> {
    const { program, simplex, problem } = this;
    this.clock.spend(NODE_COST * (problem.variableCount + problem.rowCount));
    if (!program.setBox(box, isWidened)) return INFEASIBLE;
    if (program.hessian.length > 0) return yield* this.solveQuadratic();
    const status = yield* this.counted(simplex.tableau, simplex.solve());
    if (status === 'infeasible') return INFEASIBLE;
    if (status === 'unbounded') return this.read(simplex.tableau, -Infinity);
    const { rows, denominators, width } = simplex.tableau;
    return this.read(
      simplex.tableau,
      this.boundAt(rows[simplex.objective][width], denominators[simplex.objective] * program.unit),
    );
  }

  private *solveQuadratic(): Generator<void, NodeResult> {
    const { program, simplex } = this;
    // A basis of one convex node need not suit another, unless the whole objective is convex.
    if (!this.isConvexIn(() => true)) this.crissCross = undefined;
    const isConvex = this.isConvexIn((j) => !program.isFixed(j));
    const method = isConvex ? (this.crissCross ??= new CrissCross(program)) : null;
    const status = method && (yield* this.counted(method.tableau, method.solve()));
    if (method && status === 'optimal') return this.read(method.tableau, this.quadraticBound(method.tableau));
    if ((yield* this.counted(simplex.tableau, simplex.solve())) === 'infeasible') return INFEASIBLE;
    return status === 'unbounded' ? this.read(simplex.tableau, -Infinity) : UNKNOWN;
  }

  private *counted<T>(tableau: IntegerTableau, steps: Generator<void, T>): Generator<void, T> {
    for (;;) {
      const step = steps.next();
      this.clock.spend(tableau.operations);
      tableau.operations = 0;
      if (step.done) return step.value;
      yield;
    }
  }

  private quadraticBound(tableau: IntegerTableau): number {
    const { cost, hessian, unit } = this.program;
    const values = cost.map((_, j) => tableau.valueOf(j));
    const common = tableau.determinant;
    const x = values.map(([numerator, denominator]) => (numerator * common) / denominator);
    let twice = 0n;
    x.forEach((value, j) => {
      if (value === 0n) return;
      twice += value * hessian[j].reduce((sum, entry, k) => sum + entry * x[k], 2n * cost[j] * common * unit);
    });
    return this.boundAt(twice, 2n * (common * unit) ** 2n);
  }

  /** From a value of the objective in whole numbers. */
  private boundAt(numerator: bigint, denominator: bigint): number {
    const { costFactor } = this.program;
    const offset = Fraction.written(this.problem.offset);
    const [top, bottom] = [numerator * costFactor.denominator, denominator * costFactor.numerator];
    const [sum, divisor] = [top * offset.denominator + offset.numerator * bottom, bottom * offset.denominator];
    const value = roughQuotient(sum, divisor);
    return Number.isSafeInteger(value) && BigInt(value) * divisor <= sum ? value : roundedDown(value);
  }

  private read(tableau: IntegerTableau, bound: number): NodeResult {
    const { integer, cost } = this.problem;
    const { unit } = this.program;
    const splits: Split[] = [];
    for (let j = 0; j < integer.length; j++) {
      if (!integer[j] || tableau.place[j] < 0) continue;
      const [numerator, denominator] = tableau.valueOf(j);
      const divisor = denominator * unit;
      const rest = ((numerator % divisor) + divisor) % divisor;
      if (rest === 0n) continue;
      const row = tableau.place[j];
      if (tableau === this.simplex.tableau && this.missesLattice(row)) return INFEASIBLE;
      const [down, up] = [roughQuotient(rest, divisor), roughQuotient(divisor - rest, divisor)];
      const hasRates = tableau === this.simplex.tableau && bound > -Infinity;
      const penalties = hasRates ? ([down * this.rate(row, -1), up * this.rate(row, 1)] as const) : ([0, 0] as const);
      const below = Number((numerator - rest) / divisor);
      splits.push({ variable: j, below, fraction: down, weight: down * up, penalties });
    }
    const divide = splits.length > 0 ? roughQuotient : quotient;
    const x = cost.map((_, j) => {
      const [numerator, denominator] = tableau.valueOf(j);
      return divide(numerator, denominator * unit);
    });
    return { bound, kind: 'exact', x, hasRay: bound === -Infinity, splits };
  }

  /** The least rise of the objective for each unit that a row's variable moves: Driebeek's penalty. */
  private rate(row: number, direction: number): number {
    const { simplex } = this;
    const { rows, denominators } = simplex.tableau;
    const { costFactor } = this.program;
    const column = simplex.cheapestColumn(row, direction, simplex.objective);
    if (column < 0) return Infinity;
    return roughQuotient(
      magnitude(rows[simplex.objective][column]) * denominators[row] * costFactor.denominator,
      magnitude(rows[row][column]) * denominators[simplex.objective] * costFactor.numerator,
    );
  }

  /** Whether an integer's row has only whole variables, whose steps can never make it whole: the gcd test. */
  private missesLattice(row: number): boolean {
    const { program } = this;
    const { rows, denominators, nonbasic, width } = this.simplex.tableau;
    const moving = [...nonbasic.keys()].filter((k) => rows[row][k] !== 0n && !program.isFixed(nonbasic[k]));
    if (!moving.every((k) => program.isWhole[nonbasic[k]])) return false;
    const step = moving.reduce((divisor, k) => (divisor === 1n ? 1n : gcd(rows[row][k], divisor)), denominators[row]);
    return rows[row][width] % (step * program.unit) !== 0n;
  }
}
