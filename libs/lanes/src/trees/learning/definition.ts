import { isLinear } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { LEARNING_PARAMETERS, learningLane } from './learning-lane';

export const learning: ModelLane = {
  method: 'learning',
  description:
    'Lazy clause generation (Ohrimenko, Stuckey and Codish): a propagating tree that learns a clause from each conflict, and needs no LP.',
  role: 'heuristic',
  isLocalSearch: true,
  parameters: LEARNING_PARAMETERS,
  applies: (problem) => isLinear(problem) && problem.integer.includes(1),
  needs: lpUnlessDiscrete,
  open: learningLane,
};
