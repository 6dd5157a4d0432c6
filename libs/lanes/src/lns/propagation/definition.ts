import { isLinear } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { PROPAGATION_PARAMETERS, propagationLane } from './propagation-lane';

export const learningNeighbourhoods: ModelLane = {
  method: 'learning-neighbourhoods',
  description:
    'Large neighbourhood search inside the learning solver (Shaw): keeps most decisions of a solution, lets propagation settle what follows from them, and searches the rest.',
  role: 'heuristic',
  parameters: PROPAGATION_PARAMETERS,
  applies: (problem) => isLinear(problem) && problem.integer.includes(1),
  needs: lpUnlessDiscrete,
  open: propagationLane,
};
