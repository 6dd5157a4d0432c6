export { BinaryEngine } from './binary/binary-engine';
export { BothEngine } from './both/both-engine';
export type { Engine, SearchContext, StagePoint } from './engine';
export { AnnealEngine } from './linear/anneal-engine';
export { JumpEngine } from './linear/jump-engine';
export { NewtonEngine } from './nonlinear/newton-engine';
export { TapedAnnealEngine } from './nonlinear/taped-anneal-engine';
export { penaltySearch, type Stage } from './penalty-search';
export { SCHEDULES } from './schedule';
