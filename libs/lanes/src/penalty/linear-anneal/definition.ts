import { hasExpressions } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { TapedAnnealEngine } from '../nonlinear/taped-anneal-engine';
import { PENALTY_PARAMETERS, penaltyLane } from '../penalty-lane';
import { AnnealEngine } from './anneal-engine';

export const linearAnneal: ModelLane = {
  method: 'linear-anneal',
  description: 'Simulated annealing (Kirkpatrick, Gelatt and Vecchi) with the rows in the objective.',
  role: 'penalty',
  strategy: 'linear',
  isLocalSearch: true,
  parameters: PENALTY_PARAMETERS,
  applies: () => true,
  needs: lpUnlessDiscrete,
  open: (context) =>
    penaltyLane(context, () => new (hasExpressions(context.problem) ? TapedAnnealEngine : AnnealEngine)(context), true),
};
