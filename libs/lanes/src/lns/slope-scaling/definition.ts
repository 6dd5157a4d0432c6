// Dynamic slope scaling (Kim and Pardalos, 1999). Where x ≤ M·y and y costs f, the relaxation pays only f·x/M. The
// next LP charges f·⌈y⌉/y for each unit of y, which is the true cost of the last flow, as if M had been tightened to it.
// At a fixed point the slopes are disturbed, after Crainic, Gendron and Hernu (2004).
import {
  entryCount,
  improves,
  isLinear,
  objectiveValue,
  type Problem,
  roundedPoint,
  variablesWhere,
} from '@nint/model';
import { type Lane, WHOLE } from '@nint/rounding';
import type { ModelContext, ModelLane } from '../../model-lane';

const PARAMETERS = {
  /** The lane ends after so many descents in a row, or this share of the time budget, have brought nothing. */
  patience: 12,
  idleShare: 0.08,
  /** One descent solves at most this many LPs. */
  maxRounds: 12,
  /** A disturbance multiplies each slope by up to this, or divides it. */
  disturbance: 2,
} as const;

/** Below this share, fixed charges are too few to shape the solution. */
const MIN_CHARGED_SHARE = 0.3;

/** The integers that cost something and make room in an inequality that has a continuous variable. */
function fixedCharges(problem: Problem): Int32Array {
  const { rows, rowLower, rowUpper, integer, cost } = problem;
  const opens = new Uint8Array(problem.variableCount);
  for (let i = 0; i < problem.rowCount; i++) {
    const side = Number(rowLower[i] === -Infinity) - Number(rowUpper[i] === Infinity);
    let hasFlow = false;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++)
      hasFlow ||= !integer[rows.index[k]] && side * rows.value[k] > 0;
    for (let k = rows.start[i]; hasFlow && k < rows.start[i + 1]; k++)
      if (side * rows.value[k] < 0) opens[rows.index[k]] = 1;
  }
  return variablesWhere(problem, (j) => opens[j] === 1 && integer[j] === 1 && cost[j] > 0 && problem.lower[j] === 0);
}

function* scaleSlopes(context: ModelContext): Lane {
  const { problem, engines, rounder, random, clock, timeBudget } = context;
  if (!rounder.root.isAffordable) return;
  const charges = fixedCharges(problem);
  const slopes = problem.cost.slice();
  const program = engines.openRepeated(problem);
  const best = (): number => context.incumbent()?.objective ?? Infinity;
  let idleTime = 0;

  /** Goes on to a fixed point, and returns the best point on the way, with its charges rounded up. */
  function* descend(): Generator<'worked', Float64Array | null> {
    let [found, least, last]: [Float64Array | null, number, number] = [null, Infinity, NaN];
    for (let round = 0; round < PARAMETERS.maxRounds; round++) {
      yield 'worked';
      const began = clock.now();
      program.setCosts(slopes);
      const status = program.solve(PARAMETERS.idleShare * timeBudget - idleTime);
      idleTime += clock.now() - began;
      if (status !== 'optimal') break;
      const x = program.point();
      for (const j of charges) {
        const opened = Math.ceil(x[j] - WHOLE) + 0;
        if (opened > 0) slopes[j] = (problem.cost[j] * opened) / x[j];
        x[j] = opened;
      }
      clock.spend(entryCount(problem));
      const objective = objectiveValue(problem, x);
      if (objective < least) [found, least] = [x, objective];
      if (objective === last) break;
      last = objective;
    }
    return found;
  }

  try {
    for (let misses = 0; misses < PARAMETERS.patience;) {
      const x = yield* descend();
      if (!x) return;
      const before = best();
      const solution = rounder.evaluate(roundedPoint(problem, x));
      if (solution) context.pool?.add(solution);
      if (solution) context.offer(solution.x);
      else rounder.take({ x });
      [misses, idleTime] = improves(best(), before) ? [0, 0] : [misses + 1, idleTime];
      for (const j of charges) {
        // Half way back to the plain slope, so that an arc that once carried little gets another chance.
        const eased = Math.sqrt(slopes[j] * problem.cost[j]);
        slopes[j] = eased * random.scaleBetween(1 / PARAMETERS.disturbance, PARAMETERS.disturbance);
      }
    }
  } finally {
    program.dispose();
  }
}

export const slopeScaling: ModelLane = {
  method: 'slope-scaling',
  description:
    'Dynamic slope scaling (Kim and Pardalos): spreads each fixed charge over the flow that the last LP sent, and solves again.',
  role: 'heuristic',
  parameters: PARAMETERS,
  applies: (problem) =>
    isLinear(problem) &&
    fixedCharges(problem).length > MIN_CHARGED_SHARE * problem.integer.reduce((count, whole) => count + whole, 0),
  needs: () => 'lp',
  open: scaleSlopes,
};
