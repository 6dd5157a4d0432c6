// The numerical parts that the searches and the reduced problem of a model with expressions have in common.
export { BoxNewton } from './box-newton';
export { Contractor } from './contractor';
export { LocalUnits, strideOf } from './local-units';
export { MovingPoint } from './moving-point';
export { PenalisedFunction } from './penalised-function';
export { FIRST_SOFTNESS, LAST_SOFTNESS, nextSoftness, SHARPEST_KINK } from './softening';
export { type TapedProblem, tapedProblem } from './taped-problem';
