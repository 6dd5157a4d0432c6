import { entryCount, type Problem } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Highs, HighsCallbackMap, OptionValue } from 'highs';
import { simplexIterationCost, toHighsModel } from './highs-runtime';
import { isInSafeRange, magnitudeRange } from './safe-range';

/** Counted operations of a run before its first iteration: a fixed part, and a part for each entry. */
const START_COST = 2e6;
const START_COST_PER_ENTRY = 2000;
/** With its cuts and propagation, an iteration inside branch-and-cut costs about this many plain ones. */
const ITERATION_FACTOR = 4;
const CALLBACK_COST = 2e4;

/** `closed`: the search is complete. `open`: unbounded, or infeasible in a way that HiGHS cannot tell from that. */
export type MipStatus = 'closed' | 'infeasible' | 'open' | 'stopped' | 'failed';

export interface MipRun {
  readonly options: Readonly<Record<string, OptionValue>>;
  /** A solution to begin from, or to take over on the way; null if there is none that is new. */
  nextStart(): Float64Array | null;
  onSolution(x: Float64Array): void;
  /** Called often, with the proved bound, which is −∞ outside the safe range. Returns false to stop. */
  goOn(bound: number): boolean;
}

export interface MipResult {
  readonly status: MipStatus;
  /** +∞ where the problem is proved infeasible, and −∞ where nothing is proved. */
  readonly bound: number;
  /** False outside the safe range, or if HiGHS changed the model as it took it. The status is then only a hint. */
  readonly isBelieved: boolean;
}

/** The least cost that stands clear of HiGHS's absolute tolerances, and the largest whose rounding stays below them. */
const CLEAR_COSTS = { least: 1e-2, most: 1e7 };

/** A power of two that brings the costs between those, and the largest to 1 at least. */
export function objectiveFactor({ cost }: Problem): number {
  const { least, most } = magnitudeRange(cost);
  if (most === 0) return 1;
  const factor = Math.min(Math.max(1, 1 / most, CLEAR_COSTS.least / least), CLEAR_COSTS.most / most);
  return 2 ** Math.ceil(Math.log2(factor));
}

/** Runs branch-and-cut on a linear problem that has integers. It blocks, but for its calls of `run`. */
export function runMip(highs: Highs, problem: Problem, clock: Clock, run: MipRun): MipResult {
  const { callbackType, modelStatus: codes } = highs.constants;
  const factor = objectiveFactor(problem);
  const iterationCost = ITERATION_FACTOR * simplexIterationCost(problem);
  let iterations = 0;
  let isBelieved = isInSafeRange(problem);
  const end = (status: MipStatus, bound = -Infinity): MipResult => ({
    status,
    bound: isBelieved ? bound : -Infinity,
    isBelieved,
  });
  const callbacks: HighsCallbackMap = {
    [callbackType.mipImprovingSolution]: ({ data }) => {
      if (data.mip_solution) run.onSolution(data.mip_solution);
    },
    [callbackType.mipUserSolution]: (event) => {
      const x = run.nextStart();
      if (x) event.setSolution(x);
    },
    [callbackType.mipInterrupt]: (event) => {
      const total = Math.max(iterations, Number(event.data.mip_total_lp_iterations ?? 0));
      clock.spend(CALLBACK_COST + (total - iterations) * iterationCost);
      iterations = total;
      const bound = isBelieved ? (event.data.mip_dual_bound ?? -Infinity) / factor : -Infinity;
      if (!run.goOn(bound)) event.interrupt();
    },
  };

  clock.spend(START_COST + START_COST_PER_ENTRY * entryCount(problem));
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, ...run.options });
    const scaled = { ...problem, offset: factor * problem.offset, cost: problem.cost.map((c) => factor * c) };
    const { warnings } = model.passModel({ ...toHighsModel(scaled), integrality: Int32Array.from(problem.integer) });
    if (warnings.length > 0) isBelieved = false;
    const start = run.nextStart();
    if (start) model.setSolution({ colValue: start });
    const { modelStatus } = model.run(callbacks);
    const bound = Number(model.raw.getInfoValue('mip_dual_bound').value ?? -Infinity) / factor;
    switch (modelStatus) {
      case codes.optimal:
        run.onSolution(model.getSolution().colValue);
        return end('closed', bound);
      case codes.infeasible:
        return end('infeasible', Infinity);
      case codes.unbounded:
      case codes.unboundedOrInfeasible:
        return end('open');
      default:
        return end('stopped');
    }
  } catch (error) {
    // An error of HiGHS ends this run alone. One from a callback is the caller's own.
    if (error instanceof highs.errors.HighsError || error instanceof WebAssembly.RuntimeError) return end('failed');
    throw error;
  } finally {
    model.dispose();
  }
}
