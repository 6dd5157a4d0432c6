import { hasExpressions } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { PENALTY_PARAMETERS, penaltyLane } from '../penalty-lane';
import { JumpEngine } from './jump-engine';

export const linearJump: ModelLane = {
  method: 'linear-jump',
  description: 'Weighted local search with the rows in the objective, after Feasibility Jump (Luteberget and Sartor).',
  role: 'penalty',
  strategy: 'linear',
  isLocalSearch: true,
  parameters: PENALTY_PARAMETERS,
  // A jump's best value follows from rows that are at most quadratic.
  applies: (problem) => !hasExpressions(problem),
  needs: lpUnlessDiscrete,
  open: (context) => penaltyLane(context, () => new JumpEngine(context), true),
};
