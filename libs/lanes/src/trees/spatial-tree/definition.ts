import { entryCount, isLinear } from '@nint/model';
import type { ModelLane } from '../../model-lane';
import { spatialTreeLane } from './spatial-tree-lane';
import { SPATIAL_TREE } from './spatial-tree';

/** Beyond this, the root's rounds of cuts alone take seconds. */
const MAX_ENTRIES = 50_000;

export const spatialTree: ModelLane = {
  method: 'spatial-tree',
  description:
    'Spatial branch-and-bound with linear estimators (Tawarmalani and Sahinidis, 2005), which is outer approximation on a convex model.',
  role: 'proof',
  parameters: SPATIAL_TREE,
  applies: (problem) => !isLinear(problem) && entryCount(problem) <= MAX_ENTRIES,
  needs: () => 'lp',
  open: spatialTreeLane,
};
