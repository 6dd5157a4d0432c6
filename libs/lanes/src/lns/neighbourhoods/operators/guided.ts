// Neighbourhoods that free what a second point disputes: the relaxed point, or another solution.
import { isLinear } from '@nint/model';
import type { Ranges } from '@nint/numerics';
import { WHOLE } from '@nint/rounding';
import type { SearchSpace } from '../search-space';
import { constraintGraph } from './links';
import { type Operator, type Surroundings, withDependents } from './operator';
import { growPatch } from './structural';

/** A first-order point is rough, so values this close count as equal. */
const AGREEMENT = 0.01;

const linear = ({ context }: SearchSpace): boolean => isLinear(context.problem);

function disputed({ space, centre }: Surroundings, other: Float64Array): Int32Array {
  space.context.clock.spend(4 * space.decisions.length);
  return space.decisions.filter((j) => Math.abs(other[j] - centre.x[j]) > AGREEMENT);
}

/** A connected part of the candidates if they are too many, and otherwise all of them with what `fill` adds. */
function fitted(
  around: Surroundings,
  candidates: Int32Array,
  size: number,
  fill: (count: number) => Int32Array,
): Int32Array {
  const { space, patch } = around;
  const members = new Set(candidates);
  if (candidates.length <= size) {
    for (const j of fill(size - candidates.length)) members.add(j);
    return withDependents(space, Int32Array.from(members));
  }
  const counts = (j: number): boolean => members.has(j);
  const admits = (j: number): boolean => !space.isDecision[j] || members.has(j);
  const seed = (): number => space.context.random.pick(candidates);
  return withDependents(space, patch.grow({ links: constraintGraph(around), size, counts, admits, seed }));
}

/** About so many decisions that the relaxation finds cheap to move, give or take chance. */
function cheapToMove({ space }: Surroundings, ranks: Float32Array, count: number): Int32Array {
  const { decisions, context } = space;
  context.clock.spend(6 * decisions.length);
  return decisions.filter((j) => ranks[j] * decisions.length < 2 * count * context.random.next());
}

/** Fixes the decisions that are whole in the relaxed point, but for about `spare` that are cheap to move. */
function aroundRelaxedPoint(space: SearchSpace, point: Float64Array, ranks: Float32Array, spare: number): Ranges {
  const { decisions, context } = space;
  const [lower, upper] = [context.problem.lower.slice(), context.problem.upper.slice()];
  for (const j of decisions) {
    if (ranks[j] * decisions.length < 2 * spare * context.random.next()) continue;
    lower[j] = Math.max(lower[j], Math.floor(point[j] + WHOLE));
    upper[j] = Math.min(upper[j], Math.ceil(point[j] - WHOLE) + 0);
  }
  return { lower, upper };
}

export const GUIDED_OPERATORS: readonly Operator[] = [
  {
    // Danna, Rothberg and Le Pape (2005). Room that is left goes to the least reduced costs.
    name: 'RINS',
    weight: 2,
    applies: linear,
    choose(around, size) {
      const { relaxed, priceRanks } = around.space;
      if (!relaxed || !priceRanks) return null;
      return fitted(around, disputed(around, relaxed.x), size, (count) => cheapToMove(around, priceRanks, count));
    },
  },
  {
    // Berthold (2014).
    name: 'RENS',
    weight: 0.3,
    needsNoSolution: true,
    applies: linear,
    choose({ space }, size) {
      const { relaxed, priceRanks } = space;
      return relaxed && priceRanks && aroundRelaxedPoint(space, relaxed.x, priceRanks, size);
    },
  },
  {
    // Rothberg (2007). Room that is left goes to a patch.
    name: 'crossover',
    weight: 0.5,
    applies: () => true,
    choose(around, size) {
      const { pool, random } = around.space.context;
      const solutions = pool?.solutions() ?? [];
      const differences = solutions.length > 1 ? disputed(around, random.pick(solutions.slice(1)).x) : null;
      return (
        differences && fitted(around, differences, size, (count) => growPatch(around, constraintGraph(around), count))
      );
    },
  },
];
