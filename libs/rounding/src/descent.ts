import { addLine, type IndexedProblem, lineLength, objectiveGradient, rowActivity } from '@nint/model';

/** An unbounded problem could descend for ever. */
const PASS_LIMIT = 20;
/** A row may end this far outside its side, relative: room for rounding, well inside the tolerance. */
const ROW_SLACK = 1e-10;

/** Moves single integers of a feasible point downhill while the rows allow it, in place. Says whether any moved. */
export function descend(problem: IndexedProblem, x: Float64Array): boolean {
  const { columns, couplings, squares, lower, upper, rowLower, rowUpper } = problem;
  const gradient = new Float64Array(x.length);
  objectiveGradient(problem, x, gradient);
  const activity = rowLower.map((_, i) => rowActivity(problem, i, x));

  const roomFor = (j: number, direction: number): number => {
    let room = direction > 0 ? upper[j] - x[j] : x[j] - lower[j];
    for (let k = columns.start[j]; k < columns.start[j + 1] && room >= 1; k++) {
      const i = columns.index[k];
      const slope = direction * columns.value[k];
      const side = slope > 0 ? rowUpper[i] : rowLower[i];
      room = Math.min(room, (side - activity[i]) / slope + (ROW_SLACK * (1 + Math.abs(activity[i]))) / Math.abs(slope));
    }
    return Math.floor(room);
  };
  const gainOf = (j: number, step: number): number => -step * (gradient[j] + step * squares[j]);
  const bestStep = (j: number, direction: number): number => {
    if (!(gainOf(j, direction) > 1e-12 * Math.abs(gradient[j]))) return 0;
    const lowest = squares[j] > 0 ? Math.max(1, Math.round(Math.abs(gradient[j]) / (2 * squares[j]))) : Infinity;
    const length = Math.min(lowest, roomFor(j, direction));
    return length >= 1 && length < Infinity ? direction * length : 0;
  };

  let moves = 0;
  for (let pass = 0, before = -1; pass < PASS_LIMIT && moves > before; pass++) {
    before = moves;
    for (let j = 0; j < x.length; j++) {
      if (!problem.integer[j] || lineLength(problem.productIncidence, j) > 0) continue;
      const step = bestStep(j, -1) || bestStep(j, 1);
      if (step === 0) continue;
      x[j] += step;
      gradient[j] += 2 * step * squares[j];
      addLine(couplings, j, step, gradient);
      addLine(columns, j, step, activity);
      moves++;
    }
  }
  return moves > 0;
}
