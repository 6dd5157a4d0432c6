import { addLine, clamp, dot, entryCount, lineDot, Op, type SparseMatrix, Tape } from '@nint/model';
import { Smoothing } from './smoothing';
import type { TapedProblem } from './taped-problem';

/** Counted operations for each entry: of a value, of the derivatives, and of a product with the Hessian. */
const COSTS = { value: 6, derivatives: 8, product: 4 };

/**
 * A problem with its rows and its integrality moved into the objective:
 *
 *     F(x) = σ·f(x) + Σ φ_i(excess_i) + Σ z_j·(x_j − a_j)(a_j + 1 − x_j)
 *
 * The excess is how far c_i(x) + shift_i lies outside the row's sides. φ_i is ρ_i/2 times its square until its slope
 * reaches the row's cap, and goes straight on from there. Without a cap, F is the augmented Lagrangian with the
 * multiplier ρ_i·shift_i. With a cap y, updates of the multipliers lead to the minimum of f + y·|violation|.
 */
export class PenalisedFunction {
  /** σ. At 0 only feasibility is sought, and the Hessian is that of Gauss and Newton. */
  objectiveWeight = 1;
  /** ρ. A row with no weight is left out. */
  readonly weight: Float64Array;
  readonly shift: Float64Array;
  readonly cap: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly z: Float64Array;
  /** a: the integer below x_j. The caller keeps x_j within one above it wherever z_j is not 0. */
  readonly cell: Float64Array;
  readonly smoothing: Smoothing;
  /** c_i and ∂F/∂c_i, as of the last `value`. */
  readonly activity: Float64Array;
  readonly force: Float64Array;
  /** As of the last `differentiate`: of F, of f alone, and of the rows. */
  readonly gradient: Float64Array;
  readonly curvature: Float64Array;
  readonly objectiveGradient: Float64Array;
  readonly jacobian: SparseMatrix;
  /** Entries visited since the caller last cleared it. */
  operations = 0;
  readonly tape: Tape;
  private readonly stiffness: Float64Array;
  private readonly size: number;

  constructor(readonly problem: TapedProblem) {
    const { variableCount, rowCount, pattern } = problem;
    const byRow = (): Float64Array => new Float64Array(rowCount);
    const byVariable = (): Float64Array => new Float64Array(variableCount);
    [this.weight, this.shift, this.activity, this.force, this.stiffness] = Array.from({ length: 5 }, byRow);
    [this.z, this.cell, this.gradient, this.curvature, this.objectiveGradient] = Array.from({ length: 5 }, byVariable);
    this.cap = byRow().fill(Infinity);
    this.rowLower = problem.rowLower.slice();
    this.rowUpper = problem.rowUpper.slice();
    this.jacobian = { ...pattern, value: pattern.value.slice() };
    this.tape = new Tape(problem.expressions);
    this.smoothing = new Smoothing(this.tape, problem.lower, problem.upper);
    this.size = entryCount(problem) + 20;
  }

  /** F(x), or Infinity where it is undefined. */
  value(x: Float64Array): number {
    const { problem, activity, force, stiffness, weight, cap, z, cell } = this;
    this.operations += COSTS.value * this.size;
    let total = this.objectiveWeight * (problem.offset + dot(problem.cost, x) + this.sumTerms(0, x));
    for (let i = 0; i < problem.rowCount; i++) {
      activity[i] = lineDot(problem.rows, i, x) + this.sumTerms(i + 1, x);
      const shifted = activity[i] + this.shift[i];
      const excess = shifted - clamp(shifted, this.rowLower[i], this.rowUpper[i]);
      const pull = weight[i] * excess;
      const isCapped = Math.abs(pull) > cap[i];
      force[i] = isCapped ? Math.sign(pull) * cap[i] : pull;
      total += force[i] * (isCapped ? excess - force[i] / (2 * weight[i]) : excess / 2);
      // Past the cap, the curvature of the parabola that touches φ from above keeps a step from overshooting.
      const isInside = shifted > this.rowLower[i] && shifted < this.rowUpper[i];
      stiffness[i] = isInside ? 0 : isCapped ? force[i] / excess : weight[i];
    }
    for (let j = 0; j < x.length; j++) total += z[j] * (x[j] - cell[j]) * (cell[j] + 1 - x[j]);
    return Number.isFinite(total) ? total : Infinity;
  }

  /** The gradient, and an estimate of the Hessian's diagonal, at the x of the last `value`, which was finite. */
  differentiate(x: Float64Array): void {
    const { problem, tape, gradient, curvature, objectiveGradient, jacobian, z } = this;
    const { op, link, termStart, nodeStart, weight } = problem.expressions;
    this.operations += COSTS.derivatives * this.size;
    objectiveGradient.set(problem.cost);
    jacobian.value.set(problem.pattern.value);
    curvature.fill(0);
    for (let line = 0; line <= problem.rowCount; line++) {
      const factor = this.hessianFactor(line);
      for (let t = termStart[line]; t < termStart[line + 1]; t++) {
        tape.reverse(t);
        if (factor !== 0) tape.addCurvature(t, factor * weight[t], curvature);
        for (let k = nodeStart[t]; k < nodeStart[t + 1]; k++) {
          if (op[k] !== Op.Variable) continue;
          if (line === 0) objectiveGradient[link[k]] += weight[t] * tape.adjoint[k];
          else jacobian.value[problem.entryOfNode[k]] += weight[t] * tape.adjoint[k];
        }
      }
    }
    for (let j = 0; j < x.length; j++) {
      gradient[j] = this.objectiveWeight * objectiveGradient[j] + z[j] * (1 - 2 * (x[j] - this.cell[j]));
      curvature[j] = Math.abs(curvature[j]) + 2 * z[j];
    }
    for (let i = 0; i < problem.rowCount; i++) {
      if (this.stiffness[i] === 0) continue;
      for (let e = jacobian.start[i]; e < jacobian.start[i + 1]; e++) {
        gradient[jacobian.index[e]] += this.force[i] * jacobian.value[e];
        curvature[jacobian.index[e]] += this.stiffness[i] * jacobian.value[e] ** 2;
      }
    }
  }

  /** product = ∇²F·v, as of the last `differentiate`. */
  multiplyHessian(v: Float64Array, product: Float64Array): void {
    const { problem, jacobian, stiffness, tape } = this;
    const { termStart, weight } = problem.expressions;
    this.operations += COSTS.product * this.size;
    for (let j = 0; j < v.length; j++) product[j] = -2 * this.z[j] * v[j];
    for (let i = 0; i < problem.rowCount; i++) {
      if (stiffness[i] !== 0) addLine(jacobian, i, stiffness[i] * lineDot(jacobian, i, v), product);
    }
    for (let line = 0; line <= problem.rowCount; line++) {
      const factor = this.hessianFactor(line);
      if (factor === 0) continue;
      for (let t = termStart[line]; t < termStart[line + 1]; t++)
        tape.multiplyHessian(t, v, factor * weight[t], product);
    }
  }

  /** How far a row is from holding, or from complementarity with its multiplier, as of the last `value`. */
  errorOf(row: number): number {
    return Math.abs(this.force[row] / this.weight[row] - this.shift[row]);
  }

  /** Takes a row's force as its multiplier, under a new weight. */
  updateMultiplier(row: number, weight: number): void {
    this.weight[row] = weight;
    this.shift[row] = this.force[row] / weight;
  }

  private hessianFactor(line: number): number {
    return line === 0 || this.objectiveWeight === 0 ? this.objectiveWeight : this.force[line - 1];
  }

  private sumTerms(line: number, x: Float64Array): number {
    const { termStart, weight } = this.problem.expressions;
    let sum = 0;
    for (let t = termStart[line]; t < termStart[line + 1]; t++) sum += weight[t] * this.tape.forward(t, x);
    return sum;
  }
}
