import {
  expressionRange,
  hasNonlinearRows,
  isBinary,
  type Model,
  OBJECTIVE,
  type Problem,
  Regularity,
} from '@nint/model';
import type { PenaltyForm } from '@nint/numerics';
import type { Box } from '@nint/presolve';
import type { Certificate, StrategyName } from './certificate';

const ABSOLUTE_PENALTY =
  ' A finite weight is enough if what a violation gains is at most in proportion to it (Proposition 4), but none was computed.';

/** The objective or row whose expression is least regular on a box. */
function leastRegular({ expressions, rowCount }: Problem, { lower, upper }: Box): [row: number, Regularity] {
  let least: [number, Regularity] = [OBJECTIVE, Regularity.Smooth];
  for (let row = OBJECTIVE; expressions && row < rowCount; row++) {
    const { regularity } = expressionRange(expressions, row, lower, upper);
    if (regularity < least[1]) least = [row, regularity];
  }
  return least;
}

function limitReason(problem: Problem, strategy: StrategyName, isSmooth: boolean, isAbsolute: boolean): string {
  const { integer } = problem;
  const isPureInteger = !integer.includes(0);
  const hasPaperForm =
    !problem.logic &&
    integer.includes(1) &&
    integer.every((whole, j) => !whole || isBinary(problem, j)) &&
    !hasNonlinearRows(problem);
  if (isPureInteger && strategy === 'linear') {
    return 'The integers take finitely many values, so above a threshold that was not computed, the relaxation has the solutions of the model (Theorem 3).';
  }
  if (hasPaperForm && !isAbsolute && isPureInteger && isSmooth) {
    return 'The model is binary and smooth, so above a threshold that was not computed, the relaxation has its solutions (Theorem 6).';
  }
  if (hasPaperForm && !isAbsolute) {
    return `The model is ${isPureInteger ? 'binary but not known to be smooth' : 'mixed-binary'}, so as the weights grow, the value of the relaxation tends to its own (Theorem 7).`;
  }
  const limit =
    'As the weights grow, the global minimisers of the relaxation tend to solutions of the model (Theorem 5).';
  return isAbsolute ? limit + ABSOLUTE_PENALTY : limit;
}

/** A search computes no finite threshold for its weights, so it claims the limit at most. `box` is the propagated one. */
export function searchCertificate(model: Model, box: Box, strategy: StrategyName, penalty: PenaltyForm): Certificate {
  const { problem, variableNames, rowNames } = model;
  const unbounded = box.lower.findIndex((bound, j) => box.upper[j] - bound === Infinity);
  if (unbounded >= 0) {
    return {
      kind: 'none',
      reason: `${variableNames[unbounded]} has no finite bound, even after propagation, so the domain is not compact.`,
    };
  }
  const [row, regularity] = leastRegular(problem, box);
  if (regularity <= Regularity.Singular) {
    const subject = row === OBJECTIVE ? 'The objective' : `The row ${rowNames[row]}`;
    return {
      kind: 'none',
      reason: `${subject} may divide by zero or take its logarithm within the bounds, and Theorem 5 assumes continuity on a compact domain.`,
    };
  }
  const isAbsolute =
    penalty === 'absolute' && (strategy === 'binary' ? hasNonlinearRows(problem) : problem.rowCount > 0);
  return { kind: 'limit', reason: limitReason(problem, strategy, regularity === Regularity.Smooth, isAbsolute) };
}
