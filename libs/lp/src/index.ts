export { DualSimplex } from './dense/dual-simplex';
export { scaledProgram, type ScaledProgram } from './dense/scaled-program';
export { TableauMemory } from './dense/tableau-memory';
export { Tableau } from './dense/tableau';
export { LpEngines } from './engines';
export { farkasRows } from './farkas';
export { HighsLp } from './highs-lp';
export { type MipResult, type MipStatus, objectiveFactor, runMip } from './highs-mip';
export { iterationsOf, loadHighs, simplexIterationCost, simplexWork, toHighsModel } from './highs-runtime';
export { fitsClosely, fitsItsScale } from './certificates/close-fit';
export { convexBound } from './certificates/convex-bound';
export { hasConvexRows, narrowByConvexity } from './certificates/convex-ranges';
export { isConvex, isConvexForm } from './certificates/curvature';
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
export { CheckedLp, type CheckedSolution, solveChecked, solveCheckedWithin } from './checked-lp';
export { CheckedRelaxation } from './checked-relaxation';
export { type ScaledProblem, unscaled } from './equilibrate';
export { ExactRelaxation, exactSize, MAX_EXACT_SIZE } from './exact/exact-relaxation';
export { finishWithin } from './finish-within';
export { intoSafeRange } from './into-range';
export {
  fractionalSplits,
  type NodeBox,
  type NodeResult,
  resultWithoutPoint,
  type SafeRelaxation,
  type Split,
  splitAt,
} from './relaxation';
export {
  constraintFault,
  hasSafeCoefficients,
  isInSafeRange,
  type RangeFault,
  rangeFault,
  SAFE_RANGE,
} from './safe-range';
export { Pdhg, type PdhgErrors } from './first-order/pdhg';
export { findNativeHighs, loadNativeHighs } from './native/native-highs';
