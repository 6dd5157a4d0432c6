import {
  addLine,
  distanceOutside,
  entryCount,
  type LinearProgram,
  lineDot,
  type LpStatus,
  type Problem,
  toleranceAt,
} from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { GLPK, LP, Result } from 'glpk.js/node';
import { simplexIterationCost } from './highs-runtime';
import { copyVectors, type LpVectors, statusWithoutColumns } from './lp-vectors';

export type Glpk = GLPK;

/** glpk.js hands over the whole point at each look at the clock, which costs about as much as ten iterations. */
const ITERATIONS_PER_LOOK = 100;

/** Counted operations to pass one entry, by name, into glpk.js. */
const LOAD_COST_PER_ENTRY = 300;

/** Throwing from its callback is the one way to stop glpk.js between iterations. */
const OUT_OF_TIME = new Error('The timeBudget of a linear program ran out.');

let instance: Promise<Glpk> | undefined;

export function loadGlpk(): Promise<Glpk> {
  return (instance ??= import('glpk.js/node').then(({ default: load }) => load()));
}

/**
 * A linear program on glpk.js, which keeps nothing between solves. So that a stopped solve still gets further, the
 * next one on the same data also has the time that went before.
 */
export class GlpkLp implements LinearProgram {
  private readonly current: LpVectors;
  private readonly rowScale: Float64Array;
  private readonly names: string[];
  private lostSpan = 0;
  private optimum: Float64Array;
  private reduced: Float64Array;
  private multipliers: Float64Array;

  constructor(
    private readonly glpk: Glpk,
    private readonly problem: Problem,
    private readonly clock: Clock,
  ) {
    this.current = copyVectors(problem);
    this.rowScale = rowScales(problem);
    this.names = Array.from({ length: Math.max(problem.variableCount, problem.rowCount) }, (_, k) => String(k));
    this.multipliers = new Float64Array(problem.rowCount);
    this.optimum = this.reduced = new Float64Array(problem.variableCount);
  }

  setCosts(cost: Float64Array): void {
    this.replace(this.current.cost, cost);
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.replace(this.current.lower, lower);
    this.replace(this.current.upper, upper);
  }

  setRowBounds(rowLower: Float64Array, rowUpper: Float64Array): void {
    this.replace(this.current.rowLower, rowLower);
    this.replace(this.current.rowUpper, rowUpper);
  }

  solve(timeBudget: number): LpStatus {
    const { lower, upper, rowLower, rowUpper } = this.current;
    if (this.problem.variableCount === 0) return statusWithoutColumns(this.current);
    if (isCrossed(lower, upper) || isCrossed(rowLower, rowUpper)) return 'infeasible';
    const allowance = this.lostSpan + timeBudget;
    this.lostSpan = 0;
    try {
      return this.read(this.run(this.clock.now() + allowance));
    } catch (error) {
      if (error !== OUT_OF_TIME) return 'failed';
      this.lostSpan = allowance;
      return 'stopped';
    }
  }

  point(): Float64Array {
    return this.optimum.slice();
  }

  reducedCosts(): Float64Array {
    return this.reduced.slice();
  }

  duals(): Float64Array {
    return this.multipliers.slice();
  }

  farkasRay(): null {
    return null;
  }

  dispose(): void {
    // glpk.js frees its copy at the end of each solve.
  }

  private replace(held: Float64Array, values: Float64Array): void {
    if (held.some((value, k) => value !== values[k])) this.lostSpan = 0;
    held.set(values);
  }

  /** Presolve stays off: with it, an infeasible and an unbounded program both come back as undefined. */
  private run(deadline: number): Result['result'] {
    const { glpk, clock, problem } = this;
    const lookCost = Math.min(ITERATIONS_PER_LOOK, problem.rowCount + 1) * simplexIterationCost(problem);
    const call = (progress: unknown): void => {
      // The callback gets the inner result, whatever the declarations say.
      const { status } = progress as Result['result'];
      clock.spend(lookCost);
      if ((status === glpk.GLP_FEAS || status === glpk.GLP_INFEAS) && clock.now() >= deadline) throw OUT_OF_TIME;
    };
    clock.spend(LOAD_COST_PER_ENTRY * entryCount(problem));
    const options = { msglev: glpk.GLP_MSG_OFF, presol: false, cb: { call, each: ITERATIONS_PER_LOOK } };
    return glpk.solve(this.describe(), options).result;
  }

  private describe(): LP {
    const { glpk, names, rowScale } = this;
    const { cost, lower, upper, rowLower, rowUpper } = this.current;
    const { start, index, value } = this.problem.rows;
    const lp: LP & Required<Pick<LP, 'bounds'>> = {
      name: 'lp',
      objective: { direction: glpk.GLP_MIN, name: 'cost', vars: [] },
      subjectTo: [],
      bounds: [],
    };
    for (let j = 0; j < cost.length; j++) {
      lp.objective.vars.push({ name: names[j], coef: cost[j] });
      lp.bounds.push({ name: names[j], ...glpkInterval(glpk, lower[j], upper[j]) });
    }
    for (let i = 0; i < rowLower.length; i++) {
      const scale = rowScale[i];
      const vars = [];
      for (let k = start[i]; k < start[i + 1]; k++) vars.push({ name: names[index[k]], coef: scale * value[k] });
      lp.subjectTo.push({ name: names[i], vars, bnds: glpkInterval(glpk, scale * rowLower[i], scale * rowUpper[i]) });
    }
    return lp;
  }

  private read({ status, vars, dual }: Result['result']): LpStatus {
    const { glpk, problem, current } = this;
    if (status === glpk.GLP_NOFEAS) return 'infeasible';
    if (status === glpk.GLP_UNBND) return 'unbounded';
    if (status !== glpk.GLP_OPT || !dual) return 'failed';
    const point = current.cost.map((_, j) => vars[j]);
    const reduced = current.cost.slice();
    for (let i = 0; i < problem.rowCount; i++) {
      // GLPK's tolerance applies to the scaled row.
      const activity = lineDot(problem.rows, i, point);
      if (!(distanceOutside(activity, current.rowLower[i], current.rowUpper[i]) <= toleranceAt(activity))) {
        return 'failed';
      }
      addLine(problem.rows, i, -dual[i] * this.rowScale[i], reduced);
    }
    this.optimum = point;
    this.reduced = reduced;
    this.multipliers = this.rowScale.map((scale, i) => scale * dual[i]);
    return 'optimal';
  }
}

export function glpkInterval(glpk: Glpk, lb: number, ub: number): { type: number; lb: number; ub: number } {
  const { GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX } = glpk;
  if (lb === -Infinity) return { type: ub === Infinity ? GLP_FR : GLP_UP, lb: 0, ub: ub === Infinity ? 0 : ub };
  if (ub === Infinity) return { type: GLP_LO, lb, ub: 0 };
  return { type: lb >= ub ? GLP_FX : GLP_DB, lb, ub };
}

/** Bounds that cross by less than this are rounding, and fix the value. It is the engines' own tolerance. */
const CROSSING_TOLERANCE = 1e-7;

function isCrossed(lower: Float64Array, upper: Float64Array): boolean {
  return lower.some((low, k) => low > upper[k] + CROSSING_TOLERANCE);
}

/** Without presolve GLPK does not scale. Each row gets the power of two that centres its magnitudes on 1. */
function rowScales({ rows, rowLower }: Problem): Float64Array {
  return rowLower.map((_, i) => {
    let least = Infinity;
    let most = 0;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      least = Math.min(least, Math.abs(rows.value[k]));
      most = Math.max(most, Math.abs(rows.value[k]));
    }
    return most === 0 ? 1 : 2 ** -Math.round(Math.log2(least * most) / 2);
  });
}
