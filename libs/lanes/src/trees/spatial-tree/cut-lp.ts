import { farkasBound, iterationsOf, safeBound, simplexIterationCost, toHighsModel } from '@nint/lp';
import { entryCount, isLinearRow, type Problem, ProblemBuilder, type SparseMatrix, visitTerms } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Box } from '@nint/rounding';
import type { Basis, Highs, Model } from 'highs';
import type { Cut } from './separator';

/** Counted operations of a solve before its first iteration: a fixed part, and a part for each entry. */
const RUN_COST = 1e5;
const RUN_COST_PER_ENTRY = 100;
/** A solve that takes this many iterations for each row is cycling. */
const MAX_ITERATIONS_PER_ROW = 20;
/** HiGHS's code for a basic variable or slack. */
const BASIC = 1;
/** Its code for Devex pricing. */
const DEVEX = 1;

/** The cuts that bind at an optimum, with its basis. */
export interface WarmStart {
  readonly cuts: readonly Cut[];
  readonly basis?: Basis;
}

export interface LpAnswer {
  /** Proved from the multipliers, whatever the engine says: +∞ for an empty box, and −∞ where they prove nothing. */
  readonly bound: number;
  readonly optimum?: { readonly x: Float64Array; readonly reducedCosts: Float64Array; readonly value: number };
}

function withCuts({ start, index, value }: SparseMatrix, cuts: readonly Cut[]): SparseMatrix {
  const size = cuts.reduce((sum, cut) => sum + cut.index.length, index.length);
  const all = {
    start: new Int32Array(start.length + cuts.length),
    index: new Int32Array(size),
    value: new Float64Array(size),
  };
  all.start.set(start);
  all.index.set(index);
  all.value.set(value);
  for (let c = 0, at = index.length; c < cuts.length; c++) {
    for (let k = 0; k < cuts[c].index.length; k++, at++) {
      all.index[at] = cuts[c].index[k];
      all.value[at] = cuts[c].value[k];
    }
    all.start[start.length + c] = at;
  }
  return all;
}

/** The linear rows of a problem, with these sides. */
function linearRows(problem: Problem, rowLower: Float64Array, rowUpper: Float64Array): Problem {
  const builder = new ProblemBuilder();
  problem.lower.forEach(() => builder.addVariable());
  for (let i = 0; i < problem.rowCount; i++) {
    if (!isLinearRow(problem, i)) continue;
    const row = builder.addRow(rowLower[i], rowUpper[i]);
    visitTerms(problem, i, { linear: (j, c) => builder.addLinear(row, j, c), product: () => undefined });
  }
  return { ...builder.build(), cost: problem.cost, offset: problem.offset };
}

/** The LP of one node at a time: the lifted problem's linear rows, and cuts. */
export class CutLp {
  private readonly base: Problem;
  private readonly model: Model;
  private data: Problem;
  private cuts: readonly Cut[] = [];

  constructor(
    private readonly highs: Highs,
    lifted: Problem,
    sides: Pick<Problem, 'rowLower' | 'rowUpper'>,
    private readonly clock: Clock,
  ) {
    this.data = this.base = linearRows(lifted, sides.rowLower, sides.rowUpper);
    this.model = highs.createModel();
    const tolerances = {
      primal_feasibility_tolerance: 1e-8,
      dual_feasibility_tolerance: 1e-9,
      small_matrix_value: 1e-12,
    };
    this.model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex', ...tolerances });
    // Steepest-edge weights would be worked out anew for each node's basis.
    this.model.options.set('simplex_dual_edge_weight_strategy', DEVEX);
    this.model.options.set(
      'simplex_iteration_limit',
      MAX_ITERATIONS_PER_ROW * (lifted.rowCount + lifted.variableCount),
    );
  }

  load({ lower, upper }: Box, { cuts, basis }: WarmStart): void {
    this.data = { ...this.base, lower, upper };
    this.extend((this.cuts = cuts));
    this.attempt(() => {
      this.model.passModel(toHighsModel(this.data));
      if (basis) this.model.setBasis(basis);
    });
  }

  add(cuts: readonly Cut[]): void {
    const first = this.data.rowCount;
    this.cuts = [...this.cuts, ...cuts];
    this.extend(cuts);
    const { rowLower, rowUpper, variableCount } = this.data;
    const rows = withCuts({ start: new Int32Array(1), index: new Int32Array(0), value: new Float64Array(0) }, cuts);
    const matrix = {
      format: 'csr',
      numRows: cuts.length,
      numCols: variableCount,
      starts: rows.start,
      indices: rows.index,
      values: rows.value,
    } as const;
    this.attempt(() => this.model.addRows({ lower: rowLower.slice(first), upper: rowUpper.slice(first), matrix }));
  }

  /** Minimises `sign` times one variable from now on, with the objective held below a ceiling by a cut. */
  aimAt(j: number, sign: number): void {
    const cost = new Float64Array(this.base.variableCount).with(j, sign);
    this.data = { ...this.data, cost, offset: 0 };
    this.attempt(() => this.model.changeColsCost({ kind: 'set', indices: Int32Array.from(cost.keys()) }, cost));
  }

  solve(): LpAnswer {
    const { model, data, clock } = this;
    const codes = this.highs.constants.modelStatus;
    clock.spend(RUN_COST + RUN_COST_PER_ENTRY * entryCount(data));
    const answer = this.attempt((): LpAnswer | undefined => {
      const { modelStatus } = model.run();
      clock.spend(iterationsOf(model, 'simplex_iteration_count') * simplexIterationCost(data));
      const ray = modelStatus === codes.infeasible ? model.getDualRay()?.values : undefined;
      if (ray?.length === data.rowCount)
        return {
          bound: Math.max(
            farkasBound(data, ray).bound,
            farkasBound(
              data,
              ray.map((y) => -y),
            ).bound,
          ),
        };
      if (modelStatus !== codes.optimal) return undefined;
      const { colValue: x, colDual: reducedCosts, rowDual } = model.getSolution();
      if (rowDual.length !== data.rowCount) return undefined;
      const value = data.cost.reduce((sum, c, j) => sum + c * x[j], data.offset);
      return { bound: safeBound(data, rowDual).bound, optimum: { x, reducedCosts, value } };
    });
    return answer ?? { bound: -Infinity };
  }

  /** A row whose slack is basic can leave, and the rest is still a basis. */
  warmStart(): WarmStart {
    const first = this.base.rowCount;
    const basis = this.attempt(() => this.model.getBasis());
    if (basis?.rowStatus.length !== this.data.rowCount) return { cuts: this.cuts };
    const { colStatus, rowStatus } = basis;
    const cuts = this.cuts.filter((_, c) => rowStatus[first + c] !== BASIC);
    return { cuts, basis: { colStatus, rowStatus: rowStatus.filter((status, i) => i < first || status !== BASIC) } };
  }

  dispose(): void {
    this.attempt(() => this.model.dispose());
  }

  private extend(cuts: readonly Cut[]): void {
    const { data } = this;
    const rowCount = data.rowCount + cuts.length;
    const [rowLower, rowUpper] = [new Float64Array(rowCount), new Float64Array(rowCount).fill(Infinity)];
    rowLower.set(data.rowLower);
    rowUpper.set(data.rowUpper);
    cuts.forEach(({ lower }, c) => (rowLower[data.rowCount + c] = lower));
    this.data = { ...data, rowCount, rowLower, rowUpper, rows: withCuts(data.rows, cuts) };
  }

  /** HiGHS throws where it refuses a number. No bound rests on what it holds, so the node only loses its answer. */
  private attempt<T>(call: () => T): T | undefined {
    try {
      return call();
    } catch {
      return undefined;
    }
  }
}
