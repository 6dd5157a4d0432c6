import { dot, entryCount, lineDot, Op, type SparseMatrix, Tape, visitVariables } from '@nint/model';
import { Smoothing } from '../nonlinear/smoothing';
import type { TapedProblem } from '../nonlinear/taped-problem';

/** Counted operations for each entry of a value or a gradient, and for each node of a product with a Hessian. */
const ENTRY_COST = 8;

/** The values, the Jacobian and the sparse Hessian of the Lagrangian of a problem on a tape. */
export class Derivatives {
  objective = 0;
  readonly activity: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;
  /** The Hessian: its diagonal, and each term's pairs of variables in turn. */
  readonly diagonal: Float64Array;
  readonly pairs: { readonly first: number[]; readonly second: number[] } = { first: [], second: [] };
  readonly smoothing: Smoothing;
  /** Counted operations since the caller last cleared it. */
  operations = 0;
  private readonly tape: Tape;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;
  private readonly size: number;

  /** The distinct variables of each term. */
  static termVariables({ expressions }: TapedProblem): Int32Array[] {
    return Array.from(expressions.weight, (_, term) => {
      const variables = new Set<number>();
      visitVariables(expressions, term, (j) => variables.add(j));
      return Int32Array.from(variables);
    });
  }

  constructor(
    readonly problem: TapedProblem,
    private readonly termVariables: readonly Int32Array[],
  ) {
    const byVariable = (): Float64Array => new Float64Array(problem.variableCount);
    [this.gradient, this.diagonal, this.direction, this.product] = Array.from({ length: 4 }, byVariable);
    this.activity = new Float64Array(problem.rowCount);
    this.jacobian = { ...problem.pattern, value: problem.pattern.value.slice() };
    this.tape = new Tape(problem.expressions);
    this.smoothing = new Smoothing(this.tape, problem.lower, problem.upper);
    this.size = entryCount(problem);
    for (const variables of termVariables) {
      for (let a = 0; a < variables.length; a++) {
        for (let b = 0; b < a; b++) {
          this.pairs.first.push(variables[a]);
          this.pairs.second.push(variables[b]);
        }
      }
    }
  }

  /** Returns whether everything is defined at x. */
  evaluate(x: Float64Array): boolean {
    const { problem, activity } = this;
    this.operations += ENTRY_COST * this.size;
    let total = (this.objective = problem.offset + dot(problem.cost, x) + this.sumTerms(0, x));
    for (let i = 0; i < activity.length; i++)
      total += activity[i] = lineDot(problem.rows, i, x) + this.sumTerms(i + 1, x);
    return Number.isFinite(total);
  }

  /** The gradient and the Jacobian at the x of the last `evaluate`, in the variables that are free. */
  differentiate(isFree: Uint8Array): void {
    const { problem, tape, gradient, jacobian } = this;
    const { op, link, termStart, nodeStart, weight } = problem.expressions;
    this.operations += ENTRY_COST * this.size;
    for (let j = 0; j < gradient.length; j++) gradient[j] = isFree[j] * problem.cost[j];
    for (let e = 0; e < jacobian.index.length; e++)
      jacobian.value[e] = isFree[jacobian.index[e]] * problem.pattern.value[e];
    for (let line = 0; line <= problem.rowCount; line++) {
      for (let t = termStart[line]; t < termStart[line + 1]; t++) {
        tape.reverse(t);
        for (let k = nodeStart[t]; k < nodeStart[t + 1]; k++) {
          if (op[k] !== Op.Variable || !isFree[link[k]]) continue;
          if (line === 0) gradient[link[k]] += weight[t] * tape.adjoint[k];
          else jacobian.value[problem.entryOfNode[k]] += weight[t] * tape.adjoint[k];
        }
      }
    }
  }

  /** ∇²f + Σ y_i·∇²c_i as of the last `differentiate`. The pairs' values go to the start of `entries`. */
  hessian(y: Float64Array, isFree: Uint8Array, entries: Float64Array): void {
    const { problem, tape, diagonal, direction, product } = this;
    const { termStart, nodeStart, weight } = problem.expressions;
    diagonal.fill(0);
    for (let line = 0, at = 0; line <= problem.rowCount; line++) {
      for (let t = termStart[line]; t < termStart[line + 1]; t++) {
        const variables = this.termVariables[t];
        const factor = (line === 0 ? 1 : y[line - 1]) * weight[t];
        for (let a = 0; a < variables.length; a++) {
          const j = variables[a];
          for (let b = 0; b <= a; b++) product[variables[b]] = 0;
          if (isFree[j] && factor !== 0) {
            direction[j] = 1;
            tape.multiplyHessian(t, direction, factor, product);
            direction[j] = 0;
            this.operations += ENTRY_COST * (nodeStart[t + 1] - nodeStart[t]);
          }
          diagonal[j] += product[j] || 0;
          for (let b = 0; b < a; b++) entries[at++] = isFree[variables[b]] ? product[variables[b]] || 0 : 0;
        }
      }
    }
  }

  private sumTerms(line: number, x: Float64Array): number {
    const { termStart, weight } = this.problem.expressions;
    let sum = 0;
    for (let t = termStart[line]; t < termStart[line + 1]; t++) sum += weight[t] * this.tape.forward(t, x);
    return sum;
  }
}
