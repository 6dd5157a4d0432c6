// The orders in which fix-propagate-repair fixes the integers.
import { type IndexedProblem, integerVariables, isBinary, lineLength } from '@nint/model';
import type { Random, Structure } from '@nint/numerics';

export interface OrderContext {
  readonly problem: IndexedProblem;
  readonly structure: Structure;
  readonly random: Random;
}

/** Binaries before general integers, which mostly follow from them. */
function binariesFirst(problem: IndexedProblem, order: Int32Array): Int32Array {
  const result = new Int32Array(order.length);
  const binaries = order.filter((j) => isBinary(problem, j));
  result.set(binaries);
  result.set(
    order.filter((j) => !isBinary(problem, j)),
    binaries.length,
  );
  return result;
}

export function byKey(variables: Int32Array, key: Float64Array): Int32Array {
  return variables.sort((a, b) => key[a] - key[b] || a - b);
}

/** The variables of the one-hot rows, row by row, and within a row by `key`. Then all others. */
function choicesFirst({ problem }: OrderContext, rows: Int32Array, key: Float64Array): Int32Array {
  const { start, index } = problem.rows;
  const order = new Set<number>();
  for (const i of rows) for (const j of byKey(index.slice(start[i], start[i + 1]), key)) order.add(j);
  for (const j of binariesFirst(problem, integerVariables(problem))) order.add(j);
  return Int32Array.from(order);
}

function demandRows({ structure }: OrderContext): Int32Array {
  return Int32Array.from([...structure.oneHotRows, ...structure.coveringRows]);
}

/** A variable's cost for each row that it stands in, with a little noise to break ties. */
function noisyCosts({ problem, random }: OrderContext): Float64Array {
  return problem.cost.map(
    (cost, j) => (cost * random.between(1, 1.1) + 1e-9 * random.next()) / (1 + lineLength(problem.columns, j)),
  );
}

export const ORDERS = {
  /** Modellers tend to write the main decisions first, and in the order of time. */
  written: ({ problem }) => binariesFirst(problem, integerVariables(problem)),
  reversed: ({ problem }) => binariesFirst(problem, integerVariables(problem).reverse()),
  random: ({ problem, random }) => binariesFirst(problem, random.shuffle(integerVariables(problem))),
  /** The dearest first, so that they are the ones that stay at their cheap bound. */
  dearest: (context) =>
    byKey(
      integerVariables(context.problem),
      noisyCosts(context).map((cost) => -Math.abs(cost)),
    ),
  longestColumn: ({ problem, random }) =>
    byKey(
      integerVariables(problem),
      problem.cost.map((_, j) => -lineLength(problem.columns, j) - random.next()),
    ),
  cheapChoices: (context) => choicesFirst(context, demandRows(context), noisyCosts(context)),
  /** The rows with the fewest choices first. */
  scarceChoices(context) {
    const { problem, random } = context;
    const lengths = problem.rowLower.map((_, i) => lineLength(problem.rows, i) * random.between(1, 2));
    return choicesFirst(context, byKey(demandRows(context), lengths), noisyCosts(context));
  },
  firstChoices: (context) =>
    choicesFirst(
      context,
      context.random.shuffle(demandRows(context)),
      context.problem.cost.map((_, j) => j),
    ),
} as const satisfies Record<string, (context: OrderContext) => Int32Array>;

/** The integers that a relaxed point puts furthest above their lower bound first, since those settle the most. */
export function orderByPoint({ problem, random }: OrderContext, point: Float64Array, noise: number): Int32Array {
  const { lower } = problem;
  const key = point.map((value, j) => {
    const fraction = value - Math.floor(value);
    const isRaised = value >= lower[j] + 1;
    const sureness = isRaised ? Math.max(fraction, 1 - fraction) : fraction;
    return -(sureness * (1 + noise * random.next()) + 1e-7 * random.next());
  });
  return byKey(integerVariables(problem), key);
}
