import { hasExpressions } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { NewtonEngine } from '../nonlinear/newton-engine';
import { PENALTY_PARAMETERS, penaltyLane } from '../penalty-lane';
import { BothEngine } from './both-engine';

export const both: ModelLane = {
  method: 'both',
  description:
    'Descent in the box with the rows and integrality in the objective: simulated bifurcation (Goto), or projected Newton steps on expressions.',
  role: 'penalty',
  strategy: 'both',
  parameters: PENALTY_PARAMETERS,
  applies: () => true,
  needs: lpUnlessDiscrete,
  open: (context) =>
    penaltyLane(context, () => new (hasExpressions(context.problem) ? NewtonEngine : BothEngine)(context)),
};
