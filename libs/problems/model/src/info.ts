// What a model is like before any search: its size, its structure, the sizes of its numbers, and what presolve leaves.
import {
  isBinary,
  isLinearRow,
  type Model,
  NO_LOGIC,
  type Problem,
  type Sense,
  statedBounds,
  variablesWhere,
} from '@nint/model';
import { detectStructure, prepare, presolve } from '@nint/presolve';

export interface ModelCounts {
  readonly variables: number;
  readonly binaries: number;
  /** The integers that are not binary. */
  readonly integers: number;
  readonly continuous: number;
  readonly constraints: number;
  readonly equations: number;
  /** Of the rows' linear terms. */
  readonly nonzeros: number;
}

/** The smallest and the largest magnitude, leaving out zeros and infinities. Null where there are no others. */
export type Magnitudes = { readonly smallest: number; readonly largest: number } | null;

export interface ModelInfo {
  readonly name: string;
  readonly sense: Sense;
  /** LP, QP, QCP or NLP, with MI before it if there are integers or either-or conditions. */
  readonly type: string;
  readonly size: ModelCounts;
  /** How many there are of each. */
  readonly structure: Readonly<
    Record<
      | 'partitioningRows'
      | 'packingRows'
      | 'coveringRows'
      | 'variableBounds'
      | 'nonlinearRows'
      | 'products'
      | 'nonlinearTerms'
      | 'semiContinuous'
      | 'sosSets'
      | 'indicators',
      number
    >
  >;
  readonly magnitudes: Readonly<Record<'matrix' | 'objective' | 'bounds' | 'sides', Magnitudes>>;
  /** Null where presolve finds the model infeasible. Either-or conditions are counted as the rows that stand for them. */
  readonly presolved: ModelCounts | null;
  readonly warnings: readonly string[];
}

function countsOf(problem: Problem): ModelCounts {
  const { variableCount: variables, rowCount: constraints } = problem;
  const { rowLower, rowUpper } = statedBounds(problem);
  const binaries = variablesWhere(problem, (j) => isBinary(problem, j)).length;
  const continuous = problem.integer.filter((isInteger) => !isInteger).length;
  const equations = rowLower.filter((lower, i) => lower === rowUpper[i]).length;
  return {
    variables,
    binaries,
    integers: variables - binaries - continuous,
    continuous,
    constraints,
    equations,
    nonzeros: problem.rows.value.length,
  };
}

function magnitudesOf(...lists: Float64Array[]): Magnitudes {
  let [smallest, largest] = [Infinity, 0];
  for (const list of lists) {
    for (const size of list.map(Math.abs)) {
      if (size > 0 && size < smallest) smallest = size;
      if (size < Infinity && size > largest) largest = size;
    }
  }
  return largest > 0 ? { smallest, largest } : null;
}

function typeOf({ expressions, rowProducts, products, integer, logic }: Problem): string {
  const continuous = expressions
    ? 'NLP'
    : rowProducts.value.length > 0
      ? 'QCP'
      : products.value.length > 0
        ? 'QP'
        : 'LP';
  return integer.includes(1) || logic ? `MI${continuous}` : continuous;
}

export function infoOf({ name, sense, problem, warnings }: Model): ModelInfo {
  const { logic = NO_LOGIC, products, rowProducts } = problem;
  const [structure, stated, presolved] = [detectStructure(problem), statedBounds(problem), prepare(problem, presolve)];
  return {
    name,
    sense,
    type: typeOf(problem),
    size: countsOf(problem),
    structure: {
      partitioningRows: structure.oneHotRows.length,
      packingRows: structure.packingRows.length,
      coveringRows: structure.coveringRows.length,
      variableBounds: structure.variableBounds.bounded.length,
      nonlinearRows: problem.rowLower.filter((_, i) => !isLinearRow(problem, i)).length,
      products: products.value.length + rowProducts.value.length,
      nonlinearTerms: problem.expressions?.weight.length ?? 0,
      semiContinuous: logic.semis.length,
      sosSets: logic.sets.length,
      indicators: logic.indicators.length,
    },
    magnitudes: {
      matrix: magnitudesOf(problem.rows.value, rowProducts.value),
      objective: magnitudesOf(problem.cost, products.value),
      bounds: magnitudesOf(stated.lower, stated.upper),
      sides: magnitudesOf(stated.rowLower, stated.rowUpper),
    },
    presolved: presolved && countsOf(presolved.problem),
    warnings,
  };
}
