// Neighbourhoods that free what a second point disputes: the relaxed point, or another solution.
import { entryCount, isLinear } from '@nint/model';
import type { Ranges } from '@nint/numerics';
import { WHOLE } from '@nint/rounding';
import type { SearchSpace } from '../search-space';
import { constraintGraph } from './links';
import { type Operator, type Surroundings, withDependents } from './operator';
import { growPatch } from './structural';

/** A first-order point is rough, so values this close count as equal. */
const AGREEMENT = 0.01;
/** The bisection of RENS may visit the problem's entries this many times. */
const RENS_PASSES = 100;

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

/**
 * Confines each decision to the whole numbers beside its relaxed value, but for about `spare` that are cheap to move.
 * A first-order point may break rows, so the few that propagation refuses are found by bisection, and stay free.
 */
function aroundRelaxedPoint(space: SearchSpace, point: Float64Array, ranks: Float32Array, spare: number): Ranges {
  const { decisions, context, rounder } = space;
  const { domain } = rounder.fixer;
  const limit = domain.operations + RENS_PASSES * entryCount(context.problem);
  const confine = (variables: Int32Array): void => {
    const mark = domain.mark();
    for (const j of variables) {
      const lower = Math.max(domain.lower[j], Math.floor(point[j] + WHOLE));
      const upper = Math.min(domain.upper[j], Math.ceil(point[j] - WHOLE) + 0);
      if (lower <= upper && upper - lower < domain.upper[j] - domain.lower[j]) domain.narrow(j, lower, upper);
    }
    if (domain.propagate()) return;
    domain.undoTo(mark);
    const half = variables.length >> 1;
    for (const part of [variables.subarray(0, half), variables.subarray(half)])
      if (half > 0 && domain.operations < limit) confine(part);
  };
  const root = domain.mark();
  const confined = decisions.filter((j) => ranks[j] * decisions.length >= 2 * spare * context.random.next());
  confine(confined.filter((j) => point[j] > WHOLE));
  confine(confined.filter((j) => point[j] <= WHOLE));
  const box = { lower: domain.lower.slice(), upper: domain.upper.slice() };
  rounder.fixer.undoTo(root);
  return box;
}

export const GUIDED_OPERATORS: readonly Operator[] = [
  {
    // Danna, Rothberg and Le Pape (2005). Room that is left goes to the least reduced costs.
    name: 'RINS',
    isGuided: true,
    weight: 1.5,
    opensUnder: ['dense tree', 'clause learning', 'HiGHS'],
    applies: linear,
    choose(around, size) {
      const { point, ranks } = around.space.guide;
      if (!point || !ranks) return null;
      return fitted(around, disputed(around, point.x), size, (count) => cheapToMove(around, ranks, count));
    },
  },
  {
    // Berthold (2014).
    name: 'RENS',
    isGuided: true,
    weight: 0.4,
    opensUnder: ['dense tree', 'sparse tree'],
    needsNoSolution: true,
    applies: (space) => linear(space) && space.guide.hasEasyBox,
    choose({ space }, size) {
      const { point, ranks } = space.guide;
      return point && ranks && aroundRelaxedPoint(space, point.x, ranks, size);
    },
  },
  {
    // Rothberg (2007). Room that is left goes to a patch.
    name: 'crossover',
    isGuided: true,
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
