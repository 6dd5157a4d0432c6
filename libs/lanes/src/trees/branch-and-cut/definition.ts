import type { ModelLane } from '../../model-lane';
import { proofLane, suitsProofLane } from './proof-lane';

export const branchAndCut: ModelLane = {
  method: 'branch-and-cut',
  description:
    'Branch-and-cut in HiGHS, branch-and-bound on safe or exact bounds (Neumaier and Shcherbina), or interval branch-and-bound on a model with expressions.',
  role: 'proof',
  parameters: {},
  applies: suitsProofLane,
  needs: () => 'tree',
  open: (context) => proofLane(context, true),
};

export const relaxationBound: ModelLane = {
  method: 'relaxation-bound',
  description: 'The bound of the continuous relaxation, without branching.',
  role: 'proof',
  parameters: {},
  applies: suitsProofLane,
  needs: () => 'lp',
  open: (context) => proofLane(context, false),
};
