import {
  entryCount,
  largestMagnitude,
  type LinearProgram,
  type LpStatus,
  type Problem,
  type SparseMatrix,
} from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Basis, OptionValue, Solution } from 'highs';
import { iterationsOf, NO_ITERATION_LIMIT, simplexIterationCost, toHighsModel } from './highs-runtime';
import { copyVectors, type LpVectors, statusWithoutColumns } from './lp-vectors';
import { DUAL_SIMPLEX, SimplexChoice } from './simplex-choice';
import { type IndexSet, MODEL_STATUS, type SimplexEngine, type SimplexModel } from './simplex-engine';

/** Counted operations of a run before its first iteration: a fixed part, and a part for each entry. */
const RUN_COST = 5e4;
const RUN_COST_PER_ENTRY = 14;

/** The first optimal basis found for each matrix. Other programs on the same rows begin from it. */
export type SharedBases = WeakMap<SparseMatrix, Basis>;

/** A linear program that stays in HiGHS with its basis, so that each solve starts where the last one ended. */
export class HighsLp implements LinearProgram {
  /** Null until the first solve, and after a failure. */
  private model: SimplexModel | null = null;
  private readonly current: LpVectors;
  private readonly options = new Map<string, OptionValue>();
  private readonly wantedOptions: Record<string, OptionValue> = {};
  private readonly changed: Int32Array;
  private readonly firstValues: Float64Array;
  private readonly secondValues: Float64Array;
  private readonly choice = new SimplexChoice();
  /** Whether only costs have changed since the last optimum. After any other change the dual simplex is the faster. */
  private onlyCostsChanged = false;
  private iterationsSinceOptimum = 0;
  private hasGoodBasis = false;
  private solution: Pick<Solution, 'colValue' | 'colDual' | 'rowDual'>;

  constructor(
    private readonly highs: SimplexEngine,
    private readonly problem: Problem,
    private readonly clock: Clock,
    private readonly bases: SharedBases = new WeakMap(),
  ) {
    const longest = Math.max(problem.variableCount, problem.rowCount);
    this.current = copyVectors(problem);
    this.changed = new Int32Array(longest);
    this.firstValues = new Float64Array(longest);
    this.secondValues = new Float64Array(longest);
    const zeros = new Float64Array(problem.variableCount);
    this.solution = { colValue: zeros, colDual: zeros, rowDual: new Float64Array(problem.rowCount) };
  }

  setCosts(cost: Float64Array): void {
    const held = this.current.cost;
    this.passChanges(cost, cost, held, held, (model, selection, costs) => model.changeColsCost(selection, costs));
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.passChanges(lower, upper, this.current.lower, this.current.upper, (model, ...change) => {
      this.onlyCostsChanged = false;
      model.changeColsBounds(...change);
    });
  }

  setRowBounds(rowLower: Float64Array, rowUpper: Float64Array): void {
    this.passChanges(rowLower, rowUpper, this.current.rowLower, this.current.rowUpper, (model, ...change) => {
      this.onlyCostsChanged = false;
      model.changeRowsBounds(...change);
    });
  }

  solve(timeBudget: number): LpStatus {
    if (this.problem.variableCount === 0) return statusWithoutColumns(this.current);
    const deadline = this.clock.now() + timeBudget;
    const warm = this.model !== null;
    const status = this.attempt(deadline);
    // Numerical trouble is often that of one basis.
    return status === 'failed' && warm ? this.attempt(deadline) : status;
  }

  point(): Float64Array {
    return this.solution.colValue.slice();
  }

  reducedCosts(): Float64Array {
    return this.solution.colDual.slice();
  }

  duals(): Float64Array {
    return this.solution.rowDual.slice();
  }

  farkasRay(): Float64Array | null {
    return this.ask((model) => model.getDualRay()?.values);
  }

  /** After `unbounded`, a direction that may prove it. */
  primalRay(): Float64Array | null {
    return this.ask((model) => model.getPrimalRay()?.values);
  }

  /** One step of iterative refinement: the change of the duals that would cancel the basic variables' reduced costs. */
  dualCorrection(reducedCosts: Float64Array): Float64Array | null {
    return this.ask((model) => {
      const residual = Float64Array.from(model.getBasicVariables(), (j) => (j < 0 ? 0 : reducedCosts[j]));
      // HiGHS takes small numbers for zero.
      const size = largestMagnitude(residual) || 1;
      return model.getBasisTransposeSolve(residual.map((r) => r / size)).values.map((step) => step * size);
    });
  }

  /** Holds from the next solve on, and for the loading of the model if that is the first. */
  setOptions(options: Readonly<Record<string, OptionValue>>): void {
    Object.assign(this.wantedOptions, options);
  }

  dispose(): void {
    const model = this.model;
    this.model = null;
    this.onlyCostsChanged = false;
    this.options.clear();
    try {
      model?.dispose();
    } catch {
      // An instance that has aborted cannot free its memory.
    }
  }

  private ask(question: (model: SimplexModel) => Float64Array | undefined): Float64Array | null {
    try {
      return (this.model && question(this.model)) ?? null;
    } catch {
      // HiGHS refuses where it has no factorised basis.
      return null;
    }
  }

  /** Brings the held vectors up to date, and passes HiGHS the entries that differ. */
  private passChanges(
    first: Float64Array,
    second: Float64Array,
    heldFirst: Float64Array,
    heldSecond: Float64Array,
    pass: (model: SimplexModel, selection: IndexSet, first: Float64Array, second: Float64Array) => void,
  ): void {
    const { changed, firstValues, secondValues } = this;
    let count = 0;
    for (let k = 0; k < heldFirst.length; k++) {
      if (first[k] === heldFirst[k] && second[k] === heldSecond[k]) continue;
      heldFirst[k] = firstValues[count] = first[k];
      heldSecond[k] = secondValues[count] = second[k];
      changed[count++] = k;
    }
    this.clock.spend(heldFirst.length);
    if (count === 0 || !this.model) return;
    try {
      const selection = { kind: 'set', indices: changed.subarray(0, count) } as const;
      pass(this.model, selection, firstValues.subarray(0, count), secondValues.subarray(0, count));
    } catch {
      // The next solve loads the held vectors afresh, and reports what is wrong with them.
      this.dispose();
    }
  }

  private attempt(deadline: number): LpStatus {
    let status: LpStatus;
    try {
      status = this.optimise(this.model ?? this.open(), deadline);
    } catch {
      status = 'failed';
    }
    if (status === 'failed') this.dispose();
    return status;
  }

  private open(): SimplexModel {
    const model = (this.model = this.highs.createModel());
    // Presolve made no first solve faster and some six times slower, and a run stopped under it leaves no basis.
    model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex', ...this.wantedOptions });
    model.passModel(toHighsModel({ ...this.problem, ...this.current }));
    return model;
  }

  private optimise(model: SimplexModel, deadline: number): LpStatus {
    const shared = this.bases.get(this.problem.rows);
    if (shared && !this.hasGoodBasis) {
      model.setBasis(shared);
      this.hasGoodBasis = true;
    }
    switch (this.run(model, deadline)) {
      case MODEL_STATUS.optimal:
        if (!shared) this.bases.set(this.problem.rows, model.getBasis());
        this.hasGoodBasis = true;
        this.onlyCostsChanged = true;
        this.iterationsSinceOptimum = 0;
        this.solution = model.getSolution();
        return 'optimal';
      case MODEL_STATUS.infeasible:
        return 'infeasible';
      case MODEL_STATUS.unbounded:
        return 'unbounded';
      case MODEL_STATUS.unboundedOrInfeasible:
        return this.unboundedIfFeasible(model, deadline);
      case MODEL_STATUS.timeLimit:
      case MODEL_STATUS.iterationLimit:
        return 'stopped';
      default:
        return 'failed';
    }
  }

  private unboundedIfFeasible(model: SimplexModel, deadline: number): LpStatus {
    const cost = this.current.cost.slice();
    this.setCosts(new Float64Array(cost.length));
    try {
      const code = this.run(model, deadline);
      if (code === MODEL_STATUS.optimal) return 'unbounded';
      if (code === MODEL_STATUS.infeasible || code === MODEL_STATUS.unboundedOrInfeasible) return 'infeasible';
      return code === MODEL_STATUS.timeLimit || code === MODEL_STATUS.iterationLimit ? 'stopped' : 'failed';
    } finally {
      this.setCosts(cost);
    }
  }

  private run(model: SimplexModel, deadline: number): number {
    const { clock, problem } = this;
    const timeBudget = Math.max(0, deadline - clock.now());
    const iterationCost = simplexIterationCost(problem);
    if (clock.counted) {
      const affordable = Math.max(1, Math.ceil(clock.operationsIn(timeBudget) / iterationCost));
      this.setOption(model, 'simplex_iteration_limit', Math.min(affordable, NO_ITERATION_LIMIT));
    } else {
      model.zeroAllClocks();
      this.setOption(model, 'time_limit', Math.min(timeBudget, Number.MAX_VALUE));
    }
    for (const name in this.wantedOptions) this.setOption(model, name, this.wantedOptions[name]);
    const method = this.onlyCostsChanged ? this.choice.next() : DUAL_SIMPLEX;
    this.setOption(model, 'simplex_strategy', method);
    clock.spend(RUN_COST + RUN_COST_PER_ENTRY * entryCount(problem));
    const { modelStatus } = model.run();
    const iterations = iterationsOf(model, 'simplex_iteration_count');
    clock.spend(iterations * iterationCost);
    this.iterationsSinceOptimum += iterations;
    if (this.onlyCostsChanged && modelStatus === MODEL_STATUS.optimal) {
      this.choice.record(method, this.iterationsSinceOptimum);
    }
    return modelStatus;
  }

  private setOption(model: SimplexModel, name: string, value: OptionValue): void {
    if (this.options.get(name) === value) return;
    model.options.set({ [name]: value });
    this.options.set(name, value);
  }
}
