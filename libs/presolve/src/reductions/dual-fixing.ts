// Dual fixing. A row locks a variable in a direction if a move that way can violate it. Where neither the objective
// nor any row objects to a direction, the variable goes to its bound. Where rows object only up to some value, that
// value becomes its other bound.
import { leastOfOthers, tryMeasure } from '../linear/implied-bounds';
import type { LineReduction } from '../linear/reduction';
import { recordSolve } from '../linear/substitution';
import { halfOf, type WorkingProblem } from '../linear/working-problem';
import { StepKind } from '../postsolve-stack';

/** A continuous bound moves only by at least this share of its range, and no derived bound is larger than the second. */
const LEAST_PROGRESS = 0.05;
const LARGEST_DERIVED_BOUND = 1e7;
/** A narrower range is numerically worse than a wide one. */
const LEAST_WIDTH = 1e-4;

/** The greatest value of direction·x at which no row can object; anything up to `floor` is as good as −Infinity. */
function harmlessValue(work: WorkingProblem, j: number, direction: number, floor: number): number {
  const { matrix } = work;
  const far = direction > 0 ? work.upper[j] : -work.lower[j];
  let value = Infinity;
  for (let entry = matrix.columnHead[j]; entry >= 0 && value > floor; entry = matrix.nextInColumn[entry]) {
    const row = matrix.row[entry];
    const half = halfOf(row, direction * matrix.value[entry]);
    work.operations += 2;
    if (work.side[half] === Infinity) continue;
    if (!tryMeasure(work, row)) return -Infinity;
    const a = Math.abs(matrix.value[entry]);
    const mostOfOthers = -leastOfOthers(work, half ^ 1, -a * far);
    value = Math.min(value, (work.side[half] - mostOfOthers - work.excessError(half)) / a);
  }
  return value;
}

/** A free move without end satisfies every row of the variable, so they all go, and postsolve finds its value. */
function removeWithRows(work: WorkingProblem, j: number): void {
  const { matrix } = work;
  let value = Math.min(Math.max(0, work.lower[j]), work.upper[j]);
  while (matrix.columnHead[j] >= 0) {
    value = recordSolve(work, matrix.columnHead[j]);
    work.removeRow(matrix.row[matrix.columnHead[j]]);
  }
  work.removeColumn(j, value);
}

function push(work: WorkingProblem, j: number, direction: number): void {
  const near = direction > 0 ? work.lower[j] : -work.upper[j];
  const far = direction > 0 ? work.upper[j] : -work.lower[j];
  const harmless = harmlessValue(work, j, direction, near);
  if (harmless === Infinity && far === Infinity) {
    // With a cost the problem is unbounded or infeasible, which is for the provers to tell.
    if (work.cost[j] === 0) removeWithRows(work, j);
    return;
  }
  const bound = Math.min(far, work.integer[j] ? Math.floor(harmless) : harmless);
  if (bound <= near) return;
  if (bound < far) {
    if (Math.abs(bound) > LARGEST_DERIVED_BOUND) return;
    const range = far - near;
    if (range < Infinity && bound - near < LEAST_PROGRESS * range) return;
    if (range === Infinity && near > -Infinity) return;
    if (far - bound < LEAST_WIDTH * Math.max(1, Math.abs(bound)) && !work.integer[j]) return;
  }
  if (direction > 0) work.setBounds(j, bound, work.upper[j]);
  else work.setBounds(j, work.lower[j], -bound);
  if (bound < far) work.steps.push(StepKind.Clamp, j, work.lower[j], work.upper[j]);
}

export const dualFixing: LineReduction = {
  name: 'dual-fixing',
  scope: 'column',
  keepsForm: true,
  apply(work, j) {
    if (work.cost[j] === 0 && work.matrix.columnLength[j] === 0) return removeWithRows(work, j);
    if (work.cost[j] >= 0) push(work, j, -1);
    if (work.cost[j] <= 0 && work.isActive(j)) push(work, j, 1);
  },
};
