import { entryCount, hasExpressions, isLinear, type Problem } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { firstOrderLane } from '../first-order/first-order-engine';
import { NewtonEngine } from '../nonlinear/newton-engine';
import { PENALTY_PARAMETERS, penaltyLane } from '../penalty-lane';
import { BothEngine } from './both-engine';

/** On fewer entries, sixteen quick descents at once find more than one careful one. */
const MIN_FIRST_ORDER_ENTRIES = 1000;

function suitsFirstOrder(problem: Problem): boolean {
  const isLarge = problem.rowCount > 0 && entryCount(problem) >= MIN_FIRST_ORDER_ENTRIES;
  return isLarge && isLinear(problem) && problem.integer.includes(1);
}

export const both: ModelLane = {
  method: 'both',
  description:
    'Descent in the box with the rows and integrality in the objective: simulated bifurcation (Goto), restarted PDHG on linear rows, or projected Newton steps on expressions.',
  role: 'penalty',
  strategy: 'both',
  parameters: PENALTY_PARAMETERS,
  applies: () => true,
  needs: lpUnlessDiscrete,
  open: (context) =>
    suitsFirstOrder(context.problem)
      ? firstOrderLane(context, 'both')
      : penaltyLane(context, () => new (hasExpressions(context.problem) ? NewtonEngine : BothEngine)(context)),
};
