import { hasExpressions } from '@nint/model';
import type { ModelLane } from '../../model-lane';
import { neighbourhoodLane } from './neighbourhood-lane';

export const neighbourhoods: ModelLane = {
  method: 'neighbourhoods',
  description:
    'Adaptive large neighbourhood search (Hendel): fixes most integers, and solves the small model that is left.',
  role: 'heuristic',
  parameters: {},
  applies: (problem) => !hasExpressions(problem),
  needs: () => 'lp',
  open: (context) => neighbourhoodLane(context, context.rounder),
};
