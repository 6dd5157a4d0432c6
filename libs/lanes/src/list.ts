import { diving } from './lns/diving/definition';
import { neighbourhoods } from './lns/neighbourhoods/definition';
import { learningNeighbourhoods } from './lns/propagation/definition';
import { repairNeighbourhoods } from './lns/repair/definition';
import { exchange } from './local-search/exchange/exchange-lane';
import { fixPropagateRepair } from './local-search/fix-propagate-repair/definition';
import { nlpDiving } from './local-search/nlp-diving/definition';
import { plateau } from './local-search/plateau/plateau-lane';
import { tabu } from './local-search/tabu/tabu-lane';
import type { ModelLane } from './model-lane';
import { binary } from './penalty/binary/definition';
import { both } from './penalty/both/definition';
import { linearAnneal } from './penalty/linear-anneal/definition';
import { linearChains } from './penalty/linear-chains/definition';
import { linearJump } from './penalty/linear-jump/definition';
import { branchAndCut, relaxationBound } from './trees/branch-and-cut/definition';
import { denseTree } from './trees/dense-tree/definition';
import { dualBound } from './trees/dual-bound/definition';
import { learning } from './trees/learning/definition';
import { spatialTree } from './trees/spatial-tree/definition';

/** Every lane of a plain model. `shares.ts` says on which models each runs. */
export const MODEL_LANES: readonly ModelLane[] = [
  linearJump,
  linearChains,
  linearAnneal,
  binary,
  both,
  fixPropagateRepair,
  exchange,
  nlpDiving,
  plateau,
  tabu,
  diving,
  repairNeighbourhoods,
  neighbourhoods,
  learningNeighbourhoods,
  learning,
  denseTree,
  branchAndCut,
  relaxationBound,
  dualBound,
  spatialTree,
];

export function modelLane(method: string): ModelLane {
  const lane = MODEL_LANES.find((definition) => definition.method === method);
  if (!lane) throw new Error(`a plain model has no lane ${JSON.stringify(method)}`);
  return lane;
}
