import { largestMagnitude, type Problem } from '@nint/model';
import type { Random } from '@nint/numerics';
import { equilibrate } from '../equilibrate';

/** Costs are disturbed by about this share of the largest, so that ties do not stall the dual simplex. */
const PERTURBATION = 2e-7;
/** Stands in for a missing bound that the costs press on, and for any of an integer. */
const FAR = 1e6;

/** A linear problem with entries and costs near one. Integers keep their units. The rows' activities follow the variables. */
export interface ScaledProgram {
  readonly problem: Problem;
  /** Parallel to `problem.rows.value`. */
  readonly entries: Float64Array;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A variable, and the objective less its offset, are these multiples of their scaled values. */
  readonly unit: Float64Array;
  readonly costUnit: number;
}

export function scaledProgram(problem: Problem, random: Random): ScaledProgram {
  const { rows, rowCount, variableCount, integer } = problem;
  const [rowUnit, unit] = equilibrate(problem);
  const entries = new Float64Array(rows.value.length);
  const [lower, upper] = [new Float64Array(variableCount + rowCount), new Float64Array(variableCount + rowCount)];
  for (let i = 0; i < rowCount; i++) {
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++)
      entries[k] = (rows.value[k] * unit[rows.index[k]]) / rowUnit[i];
    lower[variableCount + i] = problem.rowLower[i] / rowUnit[i];
    upper[variableCount + i] = problem.rowUpper[i] / rowUnit[i];
  }
  const cost = problem.cost.map((c, j) => c * unit[j]);
  const costUnit = largestMagnitude(cost) || 1;
  for (let j = 0; j < variableCount; j++) {
    const [least, most] = [problem.lower[j] / unit[j], problem.upper[j] / unit[j]];
    const side = Math.sign(cost[j]) || (least > -Infinity ? 1 : most < Infinity ? -1 : 0);
    cost[j] = cost[j] / costUnit + side * PERTURBATION * random.between(0.5, 1);
    lower[j] = least === -Infinity && (integer[j] || side > 0) ? Math.min(0, most) - FAR : least;
    upper[j] = most === Infinity && (integer[j] || side < 0) ? Math.max(0, least) + FAR : most;
  }
  return { problem, entries, cost, lower, upper, unit, costUnit };
}
