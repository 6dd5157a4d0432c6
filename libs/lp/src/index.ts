export { DualSimplex } from './dense/dual-simplex';
export { scaledProgram, type ScaledProgram } from './dense/scaled-program';
export { TableauMemory } from './dense/tableau-memory';
export { Tableau } from './dense/tableau';
export { LpEngines } from './engines';
export { farkasRows } from './farkas';
export { HighsLp } from './highs-lp';
export { type MipResult, type MipStatus, objectiveFactor, runMip } from './highs-mip';
export { iterationsOf, loadHighs, simplexIterationCost, toHighsModel } from './highs-runtime';
export { dataError } from './certificates/data-error';
export { rayProof } from './certificates/ray';
export {
  farkasBound,
  lagrangianBound,
  NO_BOUND,
  type ProvedBound,
  reducedCostsOf,
  safeBound,
  usableMultipliers,
} from './certificates/safe-bound';
export { copyOfBox, SafePropagator } from './certificates/safe-propagation';
export { CheckedLp, type CheckedSolution } from './checked-lp';
export { CheckedRelaxation } from './checked-relaxation';
export type { ScaledProblem } from './equilibrate';
export { ExactRelaxation, exactSize } from './exact/exact-relaxation';
export { intoSafeRange } from './into-range';
export type { NodeBox, NodeResult, SafeRelaxation, Split } from './relaxation';
export { constraintFault, isInSafeRange, type RangeFault, rangeFault, SAFE_RANGE } from './safe-range';
export { Pdhg, type PdhgErrors } from './first-order/pdhg';
