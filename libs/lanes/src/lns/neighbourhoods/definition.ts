import { hasExpressions, isLinear } from '@nint/model';
import type { Lane } from '@nint/rounding';
import type { ModelContext, ModelLane } from '../../model-lane';
import { NeighbourhoodSearch } from './neighbourhood-search';
import { ALNS_PARAMETERS } from './portfolio';
import { SearchSpace } from './search-space';

function* searchNeighbourhoods(context: ModelContext): Lane {
  const { problem, rounder } = context;
  // The quicker searches go first, for an early incumbent.
  yield 'idle';
  const isSolved = rounder.root.outcome?.status === 'optimal';
  if (isLinear(problem) && !isSolved) yield* rounder.root.estimate();
  const space = new SearchSpace(context, rounder);
  let first = context.incumbent() ?? (space.guide.hasEasyBox ? space.guide.point : null);
  for (; !first; first = context.incumbent()) yield 'idle';
  for (const search = new NeighbourhoodSearch(space, first.x); ; yield 'worked') search.step();
}

export const neighbourhoods: ModelLane = {
  method: 'neighbourhoods',
  description:
    'Adaptive large neighbourhood search (Hendel): fixes most integers, and solves the small model that is left.',
  role: 'heuristic',
  parameters: ALNS_PARAMETERS,
  applies: (problem) => !hasExpressions(problem),
  needs: () => 'lp',
  open: searchNeighbourhoods,
};
