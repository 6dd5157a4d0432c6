import { entryCount, isLinear } from '@nint/model';
import type { ModelLane } from '../../model-lane';
import { NLP_DIVING, nlpDivingLane } from './nlp-diving';

/** Beyond this, one interior-point solve takes seconds. */
const MAX_ENTRIES = 300_000;

export const nlpDiving: ModelLane = {
  method: 'nlp-diving',
  description:
    'Diving on the nonlinear relaxation (Bonami and Gonçalves, 2012) with a sparse interior-point method, inside an iterated local search.',
  role: 'heuristic',
  parameters: NLP_DIVING,
  applies: (problem) => !isLinear(problem) && entryCount(problem) <= MAX_ENTRIES,
  needs: () => 'lp',
  open: nlpDivingLane,
};
