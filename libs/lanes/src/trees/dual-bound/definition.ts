import { hasExpressions } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { boundLane } from './bound-lane';

export const dualBound: ModelLane = {
  method: 'dual-bound',
  description: 'Lagrangian and semidefinite dual bounds of a quadratic model, with a tree of them on a small one.',
  role: 'proof',
  parameters: {},
  applies: (problem) => !hasExpressions(problem),
  needs: lpUnlessDiscrete,
  open: (context) => boundLane(context, context.mayBranch),
};
