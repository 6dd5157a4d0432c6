export { bruteForce, type Optimum } from './brute-force';
export { facilityLocation } from './facility-location';
export { modelOf, randomProblem, type Shape } from './random-problem';
