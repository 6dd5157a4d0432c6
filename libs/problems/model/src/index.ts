export type { LanePlan } from '@nint/lanes';
export type { Strategy } from '@nint/problems/common';
export { type Plan, planModel, type PlanOptions } from './plan';
export { runLanes } from './search/run-lanes';
export { type ModelPlan, sizedPlan } from './solver';
