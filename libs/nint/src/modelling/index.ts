export type { Constraint } from './constraint';
export { createModel, type EditableModel, type ModelSolveOptions, type RankedObjective } from './editable-model';
export type { Expression, Operand, Relation } from './expression';
export {
  abs,
  acos,
  and,
  asin,
  atan,
  cos,
  cosh,
  exp,
  log,
  log10,
  max,
  min,
  not,
  or,
  piecewise,
  product,
  sin,
  sinh,
  sqrt,
  sum,
  tan,
  tanh,
} from './functions';
export type { Axes, Indexed } from './indexed';
export type { ModelResult, SolutionReader, SolvedModel } from './model-result';
export type { Variable, VariableOptions, VariableType } from './variable';
