export type { Conclusion, Lane, LaneStep, ReduceContext } from './context';
export { type LpChoice, LpEngines } from './lp/engines';
export { loadHighs } from './lp/highs-runtime';
export { exchangeLane } from './neighbourhoods/exchange-lane';
export { neighbourhoodLane } from './neighbourhoods/neighbourhood-lane';
export type { ProofContext } from './proofs/proof-context';
export { proofLane } from './proofs/proof-lane';
export { searchSmallTree, suitsSmallTree } from './proofs/small-tree';
export { Rounder } from './rounding/rounder';
