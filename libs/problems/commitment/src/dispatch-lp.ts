import { iterationsOf, simplexIterationCost, toHighsModel } from '@nint/lp';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import type { Commitment } from './commitment';
import { CommitmentProgram } from './compile';
import { pointOfDispatch } from './point';

/** Counted operations of writing and loading the LP, for each unit and period. */
const WRITING_COST = 5000;

/**
 * Remark 1: with the commitments fixed, what is left is an LP. Its duals on the rows of demand and reserve are the
 * prices. Returns the schedule as a point, or null where these commitments cannot meet those rows.
 */
export function dispatchFor(
  problem: Commitment,
  on: readonly ArrayLike<number>[],
  highs: Highs,
  clock: Clock,
): Float64Array | null {
  const program = new CommitmentProgram(problem, (unit, period) => on[unit][period]);
  // HiGHS takes no model without variables.
  program.variable('unused', 1);
  const lp = program.problem();
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, solver: 'simplex' });
    model.passModel(toHighsModel(lp));
    const { modelStatus } = model.run();
    clock.spend(
      WRITING_COST * on.length * problem.periods +
        iterationsOf(model, 'simplex_iteration_count') * simplexIterationCost(lp),
    );
    if (modelStatus !== highs.constants.modelStatus.optimal) return null;
    const { colValue, rowDual } = model.getSolution();
    const duals = (rows: readonly number[]): number[] => rows.map((row) => rowDual[row] + 0);
    return pointOfDispatch(problem, program.dispatchAt(colValue), {
      energy: duals(program.demandRows),
      reserve: duals(program.reserveRows),
    });
  } finally {
    model.dispose();
  }
}

/** Dispatches the commitments of a solution of the mixed model anew, which gives them prices. */
export function dispatchAtPoint(
  program: CommitmentProgram,
  x: Float64Array,
  highs: Highs,
  clock: Clock,
): Float64Array | null {
  return dispatchFor(
    program.commitment,
    program.dispatchAt(x).thermals.map(({ on }) => on),
    highs,
    clock,
  );
}
