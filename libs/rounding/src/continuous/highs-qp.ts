import { iterationsOf, simplexIterationCost, toHighsModel } from '@nint/lp';
import { clamp, entryCount, groupByKey, type Problem } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { HessianInput, Highs } from 'highs';
import type { LocalOptimum } from './local-solve';

/** An active-set method that has changed each bound and row this often is cycling. */
const ITERATIONS_PER_CONSTRAINT = 3;
const SPARE_ITERATIONS = 50;

/** Counted operations to load a model and find its first vertex: a fixed part, and a part for each entry. */
const START_COST = 3e5;
const START_COST_PER_ENTRY = 300;

/** An active-set iteration costs about this many simplex iterations. */
const SIMPLEX_ITERATIONS_PER_ITERATION = 4;

/** What HiGHS takes for the optimum of a convex QP, unchecked; null if it claims none. */
export function solveQpWithHighs(
  highs: Highs,
  problem: Problem,
  clock: Clock,
  timeBudget: number,
): LocalOptimum | null {
  const iterationCost =
    SIMPLEX_ITERATIONS_PER_ITERATION * simplexIterationCost(problem) + problem.products.value.length;
  const cycling = ITERATIONS_PER_CONSTRAINT * (problem.variableCount + problem.rowCount) + SPARE_ITERATIONS;
  const affordable = clock.counted ? Math.ceil(clock.operationsIn(Math.max(0, timeBudget)) / iterationCost) : Infinity;
  clock.spend(START_COST + START_COST_PER_ENTRY * entryCount(problem));
  try {
    return highs.withModel((model) => {
      model.options.set({ output_flag: false, qp_iteration_limit: Math.min(cycling, affordable) });
      if (!clock.counted) model.options.set('time_limit', clamp(timeBudget, 0, Number.MAX_VALUE));
      model.passModel({ ...toHighsModel(problem), hessian: hessianOf(problem) });
      const { modelStatus } = model.run();
      clock.spend(iterationsOf(model, 'qp_iteration_count') * iterationCost);
      if (modelStatus !== highs.constants.modelStatus.optimal) return null;
      const { colValue, rowDual } = model.getSolution();
      return { point: colValue.map((value, j) => clamp(value, problem.lower[j], problem.upper[j])), duals: rowDual };
    });
  } catch {
    return null;
  }
}

/** The lower triangle of Q by columns, for the objective ½xᵀQx. */
function hessianOf({ variableCount, products }: Problem): HessianInput {
  const { first, second, value } = products;
  const { start, order } = groupByKey(first, variableCount);
  const values = new Float64Array(order.length);
  order.forEach((k, at) => (values[at] = (first[k] === second[k] ? 2 : 1) * value[k]));
  return {
    format: 'triangular',
    dimension: variableCount,
    starts: start,
    indices: order.map((k) => second[k]),
    values,
  };
}
