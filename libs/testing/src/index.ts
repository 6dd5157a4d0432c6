export { bruteForce, type Optimum } from './brute-force';
export { facilityLocation } from './facility-location';
export { withRandomLogic } from './random-logic';
export { modelOf, randomProblem, type Shape } from './random-problem';
export { type KnownModel, minimumOn } from './nonlinear/known-model';
export { LARGE_MODELS } from './nonlinear/large-models';
export { SMALL_MODELS } from './nonlinear/small-models';
export { asNumber, energiesOf, minimisersOf, quboFault, type SavedQubo } from './qubo-oracle';
export { randomWholeModel, sumAt, type WholeModel, wholeModelAsJson, wholeOptima } from './whole-model';
