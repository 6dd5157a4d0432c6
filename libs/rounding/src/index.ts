export type { Conclusion, Lane, LaneStep, ReduceContext } from './context';
export { ContinuousSolver } from './continuous/continuous-solver';
export { descentRay, provesUnbounded } from './continuous/descent-rays';
export { descend } from './descent';
export { WHOLE } from './fix-and-propagate';
export { solveNonlinear } from './nonlinear/local-solve';
export { type Repair, Rounder } from './rounder';
export { solveInTurns } from './solve-in-turns';
export type { RootEstimate, RootPoint } from './root-estimate';
