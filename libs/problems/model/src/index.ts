export type { LanePlan } from '@nint/lanes';
export { type Plan, planModel, type PlanOptions, type Strategy } from './plan';
export { type ModelNames, problemFromStored, type StoredNames, storedProblem, type StoredProblem } from './stored';
