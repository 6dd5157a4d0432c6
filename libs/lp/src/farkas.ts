import { largestMagnitude, type Problem } from '@nint/model';
import type { Highs } from 'highs';
import { toHighsModel } from './highs-runtime';

/** A smaller multiplier, beside the largest, is rounding. */
const LEAST_MULTIPLIER = 1e-11;

/** The rows that the dual simplex combines to show an LP infeasible. Null if it does not, within so many seconds. */
export function farkasRows(highs: Highs, problem: Problem, seconds: number): number[] | null {
  if (problem.variableCount === 0) return null;
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex', time_limit: seconds });
    model.passModel(toHighsModel(problem));
    const ray = model.run().modelStatus === highs.constants.modelStatus.infeasible ? model.getDualRay() : undefined;
    if (!ray) return null;
    const least = LEAST_MULTIPLIER * largestMagnitude(ray.values);
    return [...ray.values.keys()].filter((row) => Math.abs(ray.values[row]) > least);
  } catch (error) {
    if (error instanceof highs.errors.HighsError) return null;
    throw error;
  } finally {
    model.dispose();
  }
}
