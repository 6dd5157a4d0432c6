import {
  clamp,
  type IndexedProblem,
  largestMagnitude,
  objectiveGradient,
  Op,
  visitTerms,
  visitVariables,
} from '@nint/model';
import type { Scaling } from '@nint/numerics';
import { leastCurvature } from './curvature';

/** The least width given to a variable that lacks a bound. */
const LEAST_REACH = 10;
/** A range beyond this is a stand-in for no bound. */
const WIDEST_RANGE = 1e9;
const LARGEST_TELLING_CONSTANT = 1e6;

/** A cost below this share of the largest is what a substitution has left of costs that cancel. */
const CANCELLATION_NOISE = 1e-15;

const finitePart = (value: number): number => (Math.abs(value) < WIDEST_RANGE ? Math.abs(value) : 0);

/** A variable of an expression reaches past the constants beside it, as in (x − 500)⁴, unless they are merely large. */
function extendToConstants({ expressions }: IndexedProblem, reach: Float64Array): void {
  expressions?.weight.forEach((_, term) => {
    const { op, constant, nodeStart } = expressions;
    let size = 0;
    for (let k = nodeStart[term]; k < nodeStart[term + 1]; k++) {
      if (op[k] === Op.Constant) size = Math.max(size, Math.min(LARGEST_TELLING_CONSTANT, Math.abs(constant[k]) || 0));
    }
    visitVariables(expressions, term, (j) => (reach[j] = Math.max(reach[j], 2 * size)));
  });
}

/** For each variable, the size at which it could balance any one of its rows, or its own square. */
function reachOf(problem: IndexedProblem): Float64Array {
  const { rows, lower, upper, squares, cost } = problem;
  const reach = squares.map((square, j) => Math.max(LEAST_REACH, square > 0 ? Math.abs(cost[j]) / square : 0));
  for (let i = 0; i < problem.rowCount; i++) {
    let load = Math.max(finitePart(problem.rowLower[i]), finitePart(problem.rowUpper[i]));
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      load += Math.abs(rows.value[k]) * Math.max(finitePart(lower[rows.index[k]]), finitePart(upper[rows.index[k]]));
    }
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      reach[rows.index[k]] = Math.max(reach[rows.index[k]], (2 * load) / Math.abs(rows.value[k]));
    }
  }
  extendToConstants(problem, reach);
  return reach.map((size) => Math.min(WIDEST_RANGE, Math.ceil(size)));
}

function finiteBox(problem: IndexedProblem): [Float64Array, Float64Array] {
  const { lower, upper } = problem;
  const reach = reachOf(problem);
  return [
    lower.map((bound, j) => (bound > -WIDEST_RANGE ? bound : Math.max(bound, Math.min(0, upper[j]) - reach[j]))),
    upper.map((bound, j) => (bound < WIDEST_RANGE ? bound : Math.min(bound, Math.max(0, lower[j]) + reach[j]))),
  ];
}

/** The geometric mean of the positive sizes that `visit` reports, or 1 if there are none. */
function typicalSize(visit: (report: (size: number) => void) => void): number {
  let logSum = 0;
  let count = 0;
  visit((size) => {
    if (size === 0) return;
    logSum += Math.log(Math.abs(size));
    count++;
  });
  return count > 0 ? Math.exp(logSum / count) : 1;
}

export function scale(problem: IndexedProblem): Scaling {
  const [boxLower, boxUpper] = finiteBox(problem);
  const width = boxUpper.map((upper, j) => upper - boxLower[j]);
  // A typical move: one for an integer, the whole range for a continuous variable.
  const move = width.map((range, j) => (problem.integer[j] ? 1 : range));
  const rowScale = problem.rowLower.map((_, row) =>
    typicalSize((report) =>
      visitTerms(problem, row, {
        linear: (j, c) => report(c * move[j]),
        product: (a, b, c) => report(c * move[a] * move[b]),
        // Only the sizes near a point say more, and the searches of such a model measure those themselves.
        expression: (weight) => report(weight),
      }),
    ),
  );
  // The slope is taken off centre: at the centre of a symmetric objective, such as a cut, it vanishes.
  const offCentre = boxLower.map((lower, j) => lower + width[j] * ((j * 0.618034) % 1));
  const sizeAt = (x: Float64Array): number => {
    const slope = new Float64Array(problem.variableCount);
    objectiveGradient(problem, x, slope);
    const noise = CANCELLATION_NOISE * largestMagnitude(problem.cost);
    return typicalSize((report) => slope.forEach((g, j) => report(Math.abs(g) < noise ? 0 : g * move[j])));
  };
  // An expression may be vast on most of a wide box, or infinitely steep at a bound, so it is also measured near one.
  const nearOne = (): Float64Array =>
    boxLower.map((lower, j) => clamp(1, lower + Math.min(1, width[j]) / 3, boxUpper[j] - Math.min(1, width[j]) / 3));
  const objectiveScale = problem.expressions ? Math.min(sizeAt(offCentre), sizeAt(nearOne())) : sizeAt(offCentre);
  return { boxLower, boxUpper, rowScale, objectiveScale, convexUpTo: Math.min(0, leastCurvature(problem, width)) };
}
