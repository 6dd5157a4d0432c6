export { AdaptiveShares } from './adaptive-shares';
export * from './lane';
export type * from './lane-host';
export { MODEL_LANES, modelLane } from './list';
export { type ModelContext, type ModelLane, type ModelTools, type StagePoint, structureOf } from './model-lane';
export { openingOf } from './opening';
export { repairBySearch } from './penalty/repair';
export { type ScheduleName, SCHEDULES } from './penalty/schedule';
export * from './selection';
export { proofShares, searchShares } from './shares';
export { threadRole } from './thread-roles';
export type { ProofContext } from './trees/proof-context';
export {
  boxOfChoices,
  branchesOn,
  narrowed,
  type Narrowing,
  spendsNoTolerance,
} from './trees/safe-tree/logic-branches';
export { exactRelaxationOf, isTiny, searchExactly } from './trees/safe-tree/relaxations';
