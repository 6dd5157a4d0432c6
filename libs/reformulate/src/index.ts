export type { Certificate } from './certificate';
export type { StrategyName } from './choose-strategy';
export { isPenaltyMethod, type LaneMethod, type LanePlan, type PenaltyMethod, type ScheduleName } from './lanes';
export { type Condition, type Lowering, lowerLogic } from './logic/lower';
export { type Plan, planModel, type PlanOptions, type Strategy } from './plan';
export { postsolve, presolvePoint, type WayBack } from './presolve/postsolve';
export { presolve } from './presolve/presolve';
export { scale } from './scaling';
export { detectStructure } from './structure';
