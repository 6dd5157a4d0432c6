import { isLinear } from '@nint/model';
import type { ModelLane } from '../../model-lane';
import { tableauSize } from './dense-tree';
import { denseTreeLane, LARGEST_TABLEAU } from './dense-tree-lane';

export const denseTree: ModelLane = {
  method: 'dense-tree',
  description: 'Branch-and-bound with pseudocosts on a dense dual simplex, for small linear models.',
  role: 'heuristic',
  parameters: { largestTableau: LARGEST_TABLEAU },
  applies: (problem) => isLinear(problem) && tableauSize(problem) <= LARGEST_TABLEAU,
  needs: () => 'lp',
  open: (context) => denseTreeLane(context, context.rounder),
};
