export { ProblemSearch } from './encoding/problem-search';
export {
  atLeast,
  atMost,
  grown,
  type Literal,
  MAX_BOUND,
  minus,
  negation,
  opposite,
  plus,
  variableOf,
} from './literals';
export type { Brancher, Inference, Propagator } from './propagator';
export type { BranchingRole } from './search/branching';
export type { SearchOutcome } from './search/search';
export { type Budget, LearningSolver, type LimitedSum } from './solver';
