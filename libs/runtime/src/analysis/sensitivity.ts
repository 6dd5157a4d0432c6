// Duals at a solution. With its integers and either-or choices held, the model is linearised there, and the multipliers
// of that LP are the Karush-Kuhn-Tucker multipliers. For an LP, its optimal basis also gives the ranges in which they hold.
import { safeBound, toHighsModel } from '@nint/lp';
import {
  builderWithVariables,
  countsAsZero,
  dot,
  isLinear,
  isLinearRow,
  NO_LOGIC,
  objectiveGradient,
  type Problem,
  addRowGradient,
  rowActivity,
  statedBounds,
  visitTerms,
  visitVariables,
  OBJECTIVE,
} from '@nint/model';
import type { Intervals, Sensitivity } from '@nint/problems/common';
import type { Highs, Model, RangingRecord } from 'highs';

/** A linearisation is trusted for this share of each variable's size. */
const TRUST_RADIUS = 1e-3;
/** Multipliers must explain the objective's slope on that region, all but this share of it. */
const MAX_RESIDUAL = 1e-3;
/** An LP's multipliers must prove its value to within this, relative. */
const MAX_DUALITY_GAP = 1e-6;
/** HiGHS's code for a basic variable or slack. */
const BASIC = 1;

/** The problem that is left with the integers, and each either-or condition's choice, held as they are at x. */
function reducedAt(problem: Problem, x: Float64Array): Problem {
  const { logic = NO_LOGIC, ...rest } = problem;
  const stated = statedBounds(problem);
  const [lower, upper, rowLower, rowUpper] = [stated.lower, stated.upper, stated.rowLower, stated.rowUpper].map(
    (side) => side.slice(),
  );
  const hold = (j: number): void => void (lower[j] = upper[j] = x[j]);
  problem.integer.forEach((isInteger, j) => isInteger && hold(j));
  for (const { variable } of logic.semis) if (countsAsZero(x[variable])) hold(variable);
  for (const { variables } of logic.sets) variables.filter((j) => countsAsZero(x[j])).forEach(hold);
  for (const { row, variable, value } of logic.indicators)
    if (x[variable] !== value) [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
  return { ...rest, lower, upper, rowLower, rowUpper };
}

/** An LP in the step from x, in units of the trust radius. */
function linearisedAt(problem: Problem, x: Float64Array): Problem {
  const { integer, expressions } = problem;
  const lower = x.map((value, j) =>
    Math.max(Math.min(0, problem.lower[j] - value) / TRUST_RADIUS, -1 - Math.abs(value)),
  );
  const upper = x.map((value, j) =>
    Math.min(Math.max(0, problem.upper[j] - value) / TRUST_RADIUS, 1 + Math.abs(value)),
  );
  const builder = builderWithVariables({ lower, upper, integer });
  const gradient = new Float64Array(x.length);
  const flush = (row: number, j: number): void => {
    if (gradient[j] !== 0) builder.addLinear(row, j, gradient[j]);
    gradient[j] = 0;
  };
  objectiveGradient(problem, x, gradient);
  x.forEach((_, j) => flush(OBJECTIVE, j));
  for (let i = 0; i < problem.rowCount; i++) {
    const activity = rowActivity(problem, i, x);
    builder.addRow(
      Math.min(0, problem.rowLower[i] - activity) / TRUST_RADIUS,
      Math.max(0, problem.rowUpper[i] - activity) / TRUST_RADIUS,
    );
    addRowGradient(problem, i, x, 1, gradient);
    visitTerms(problem, i, {
      linear: (j) => flush(i, j),
      product: (a, b) => [a, b].forEach((j) => flush(i, j)),
      expression: () => undefined,
    });
    if (!expressions || isLinearRow(problem, i)) continue;
    for (let t = expressions.termStart[i + 1]; t < expressions.termStart[i + 2]; t++)
      visitVariables(expressions, t, (j) => flush(i, j));
  }
  return builder.build();
}

/** The range of each one's active bound. One that is basic has none, and its nearer bound may move up to its value. */
function boundRanges(
  value: Float64Array,
  { lower, upper }: Intervals,
  status: Int32Array,
  down: RangingRecord,
  up: RangingRecord,
): Intervals {
  const ranges = { lower: down.value.slice(0, value.length), upper: up.value.slice(0, value.length) };
  value.forEach((at, k) => {
    const [isLower, isFixed] = [at - lower[k] <= upper[k] - at, lower[k] === upper[k]];
    if (status[k] === BASIC)
      [ranges.lower[k], ranges.upper[k]] = isFixed ? [at, at] : isLower ? [-Infinity, at] : [at, Infinity];
    else if (!isFixed && isLower) ranges.upper[k] = Math.min(ranges.upper[k], upper[k]);
    else if (!isFixed) ranges.lower[k] = Math.max(ranges.lower[k], lower[k]);
    if (lower[k] === -Infinity && upper[k] === Infinity) [ranges.lower[k], ranges.upper[k]] = [-Infinity, Infinity];
  });
  return ranges;
}

function rangesOf(model: Model, lp: Problem): NonNullable<Sensitivity['ranges']> {
  const [ranging, { colStatus, rowStatus }, { colValue, rowValue }] = [
    model.getRanging(),
    model.getBasis(),
    model.getSolution(),
  ];
  const rows = boundRanges(
    rowValue,
    { lower: lp.rowLower, upper: lp.rowUpper },
    rowStatus,
    ranging.rowBoundDown,
    ranging.rowBoundUp,
  );
  const asWritten = (side: number, i: number): number => side + (lp.rowConstant?.[i] ?? 0);
  return {
    costs: {
      lower: ranging.colCostDown.value.slice(0, lp.variableCount),
      upper: ranging.colCostUp.value.slice(0, lp.variableCount),
    },
    rows: { lower: rows.lower.map(asWritten), upper: rows.upper.map(asWritten) },
    bounds: boundRanges(colValue, lp, colStatus, ranging.colBoundDown, ranging.colBoundUp),
  };
}

export interface Sensed {
  /** The optimum of the reduced problem, which for a linear one may be better than the point that was given. */
  readonly x: Float64Array;
  /** All but the activities, which depend on the point that is kept. */
  readonly multipliers: Omit<Sensitivity, 'activities'>;
}

/** Null where no multipliers were found that fit the point. */
export function multipliersAt(highs: Highs, problem: Problem, x: Float64Array, seconds: number): Sensed | null {
  const reduced = reducedAt(problem, x);
  const lp = isLinear(problem) ? reduced : linearisedAt(reduced, x);
  const model = highs.createModel();
  try {
    model.options.set({
      output_flag: false,
      presolve: 'off',
      solver: 'simplex',
      time_limit: Math.min(seconds, Number.MAX_VALUE),
    });
    model.options.set({ dual_feasibility_tolerance: 1e-9, small_matrix_value: 1e-12 });
    model.passModel(toHighsModel(lp));
    if (lp === reduced) model.setSolution({ colValue: x });
    if (model.run().modelStatus !== highs.constants.modelStatus.optimal) return null;
    const { colValue, colDual: reducedCosts, rowDual: duals } = model.getSolution();
    const value = lp.offset + dot(lp.cost, colValue);
    if (lp !== reduced) {
      const slope = x.reduce((sum, at, j) => sum + Math.abs(lp.cost[j]) * (1 + Math.abs(at)), 1);
      return -value <= MAX_RESIDUAL * slope ? { x, multipliers: { duals, reducedCosts } } : null;
    }
    if (!(value - safeBound(lp, duals, MAX_DUALITY_GAP).bound <= MAX_DUALITY_GAP * (1 + Math.abs(value)))) return null;
    const isPure = !problem.logic && !problem.integer.includes(1);
    return { x: colValue, multipliers: { duals, reducedCosts, ...(isPure && { ranges: rangesOf(model, lp) }) } };
  } catch {
    // HiGHS throws where it refuses a number.
    return null;
  } finally {
    model.dispose();
  }
}

/** Each row's body as it was written. */
export function activitiesAt(problem: Problem, x: Float64Array): Float64Array {
  return problem.rowLower.map((_, i) => rowActivity(problem, i, x) + (problem.rowConstant?.[i] ?? 0));
}
