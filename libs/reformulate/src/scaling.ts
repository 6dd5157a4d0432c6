import { type IndexedProblem, objectiveGradient, type Scaling, visitTerms } from '@nint/model';
import { leastCurvature } from './curvature';

/** The least width given to a variable that lacks a bound. */
const LEAST_REACH = 10;
/** A range beyond this is a stand-in for no bound. */
const WIDEST_RANGE = 1e9;

const finitePart = (value: number): number => (Math.abs(value) < WIDEST_RANGE ? Math.abs(value) : 0);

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
      }),
    ),
  );
  // The slope is taken off centre: at the centre of a symmetric objective, such as a cut, it vanishes.
  const offCentre = boxLower.map((lower, j) => lower + width[j] * ((j * 0.618034) % 1));
  const slope = new Float64Array(problem.variableCount);
  objectiveGradient(problem, offCentre, slope);
  const objectiveScale = typicalSize((report) => slope.forEach((g, j) => report(g * move[j])));
  return { boxLower, boxUpper, rowScale, objectiveScale, convexUpTo: Math.min(0, leastCurvature(problem, width)) };
}
