export { type Linearisation, linearise } from './linearise';
export { type Condition, lowerLogic } from './logic/lower';
export { prepare, type Prepared } from './logic/presolve-logic';
export { postsolve, presolvePoint } from './postsolve';
export { presolve, withoutPresolve } from './presolve';
export { type Profile, profileOf } from './profile';
export { scale } from './scaling';
export { detectStructure } from './structure';
export type { Box } from './tighten-bounds';
