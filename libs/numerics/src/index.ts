export { Clock } from './clock';
export { deletionFilter, deletionFilterSync } from './deletion-filter';
export { denseCouplings, suitsDenseCouplings } from './dense-couplings';
export { DisjointSets } from './disjoint-sets';
export { Domain } from './domain';
export { ascending, ceilDivide, Fraction, gcd, larger, magnitude, quotient, smaller } from './exact/fraction';
export type {
  Candidate,
  ChoiceTable,
  Guidance,
  Incumbent,
  PenaltyForm,
  Ranges,
  RelaxedPoint,
  Scaling,
  SearchPool,
  Structure,
  VariableBounds,
  EstimateExchange,
  RootEstimate,
} from './guidance';
export { IndexSet } from './index-set';
export { InteriorPoint, type InteriorRun, type InteriorStatus } from './interior/interior-point';
export { kept, lowest, range, sumOver } from './lists';
export { BoxNewton } from './nonlinear/box-newton';
export { Contractor } from './nonlinear/contractor';
export { Curvature, Curvatures, monomialAt, scaledCurvature } from './nonlinear/curvature';
export { LocalUnits, strideOf } from './nonlinear/local-units';
export { MovingPoint } from './nonlinear/moving-point';
export { PenalisedFunction } from './nonlinear/penalised-function';
export { FIRST_SMOOTHING, LAST_SMOOTHING, nextSmoothing, SHARPEST_KINK } from './nonlinear/smoothing';
export { tapedProblem } from './nonlinear/taped-problem';
export { Random } from './random';
export { Heap } from './heap';
export { type Account, rewardByCount, rewardByRate, rewardByRecentRate, StrideScheduler } from './stride-scheduler';
export { type AugmentedLagrangian, runMethodOfMultipliers } from './method-of-multipliers';
