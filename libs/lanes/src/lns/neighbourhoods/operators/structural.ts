// Neighbourhoods that follow the structure of the model around the centre.
import { isLinear, lineLength, variablesWhere } from '@nint/model';
import { lowest, range } from '@nint/numerics';
import type { SearchSpace } from '../search-space';
import { constraintGraph, tightRows } from './links';
import { type Operator, type Surroundings, withDependents } from './operator';
import type { Links } from './patch';

/** The chances that a patch begins at a variable that costs something, and else at a nonzero. */
const SEED_CHANCES = { costly: 0.6, nonzero: 0.7 };
const MAX_TOURNAMENT = 50;
const MIN_RELEASED = 2;

const linear = ({ context }: SearchSpace): boolean => isLinear(context.problem);

/** Of a few costly variables, the one that costs the most beyond what it costs in the relaxed point. */
function costlyVariable({ space, centre }: Surroundings): number {
  const { random, problem } = space.context;
  const relaxed = space.guide.point?.x;
  const { items, size } = centre.costly;
  const drawn = range(0, random.scaleBetween(1, MAX_TOURNAMENT)).map(() => items[random.below(size)]);
  return lowest(drawn, (j) =>
    relaxed ? problem.cost[j] * (relaxed[j] - centre.x[j]) : -Math.abs(problem.cost[j]),
  ) as number;
}

function seedOf(surroundings: Surroundings): number {
  const { space, centre } = surroundings;
  const { random } = space.context;
  if (centre.costly.size > 0 && random.next() < SEED_CHANCES.costly) return costlyVariable(surroundings);
  const takesNonzero = centre.nonzeros.size > 0 && random.next() < SEED_CHANCES.nonzero;
  return takesNonzero ? centre.nonzeros.items[random.below(centre.nonzeros.size)] : random.pick(space.decisions);
}

export function growPatch(surroundings: Surroundings, links: Links, size: number): Int32Array {
  const { space, patch } = surroundings;
  return patch.grow({ links, size, counts: (j) => space.isDecision[j] === 1, seed: () => seedOf(surroundings) });
}

/** The variables of random rows, or of rows that were written one after another, as those of adjacent periods are. */
function variablesOfRows({ space }: Surroundings, size: number): Int32Array {
  const { problem, random, clock } = space.context;
  const { rows, rowCount } = problem;
  const chosen = new Set<number>();
  const isRun = random.next() < 0.5;
  // A row is drawn through one of its entries, so that a few long rows are not lost among many short ones.
  const anyRow = (): number => {
    const j = random.pick(space.decisions);
    const length = lineLength(problem.columns, j);
    return length > 0 ? problem.columns.index[problem.columns.start[j] + random.below(length)] : random.below(rowCount);
  };
  for (let tries = 0, row = anyRow(); chosen.size < size && tries < 10 * size; tries++) {
    const chance = (size - chosen.size) / lineLength(rows, row);
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      if (space.isDecision[rows.index[k]] && (chance >= 1 || random.next() < chance)) chosen.add(rows.index[k]);
    clock.spend(10 * lineLength(rows, row));
    row = isRun ? (row + 1) % rowCount : anyRow();
  }
  return Int32Array.from(chosen);
}

/** Keeps the nonzero decisions but for those released, and frees every variable that propagation then leaves open. */
function keepOtherNonzeros({ space, centre }: Surroundings, released: Int32Array): Int32Array {
  const { fixer } = space.rounder;
  const { domain } = fixer;
  const isReleased = new Set(released);
  const mark = domain.mark();
  for (const j of centre.nonzeros.items.subarray(0, centre.nonzeros.size))
    if (!isReleased.has(j) && !domain.isFixed(j)) domain.narrow(j, centre.x[j], centre.x[j]);
  domain.propagate(false);
  const free = variablesWhere(space.context.problem, (j) => !domain.isFixed(j));
  fixer.undoTo(mark);
  return free;
}

/** A nonzero stands for its share of all decisions. */
const releasedFor = ({ space, centre }: Surroundings, size: number): number =>
  Math.min(centre.nonzeros.size, Math.max(MIN_RELEASED, (size * centre.nonzeros.size) / space.decisions.length));

export const STRUCTURAL_OPERATORS: readonly Operator[] = [
  {
    name: 'constraint graph',
    weight: 1,
    applies: () => true,
    choose: (around, size) => withDependents(around.space, growPatch(around, constraintGraph(around), size)),
  },
  {
    name: 'tight rows',
    weight: 1,
    applies: linear,
    choose: (around, size) => withDependents(around.space, growPatch(around, tightRows(around), size)),
  },
  {
    name: 'local constraint graph',
    weight: 1,
    isLocal: true,
    applies: ({ hasManyDependents }) => hasManyDependents,
    choose: (around, size) => growPatch(around, constraintGraph(around), size),
  },
  {
    name: 'local tight rows',
    weight: 1,
    isLocal: true,
    applies: ({ hasManyDependents }) => hasManyDependents,
    choose: (around, size) => growPatch(around, tightRows(around), size),
  },
  {
    name: 'rows',
    weight: 0.15,
    applies: ({ context }) => context.problem.rowCount > 0,
    choose: (around, size) => withDependents(around.space, variablesOfRows(around, size)),
  },
  {
    // Shaw's related removal: releases nonzeros that stand in each other's way.
    name: 'related decisions',
    weight: 0.6,
    applies: () => true,
    choose(around, size) {
      const { space, centre, patch } = around;
      const links = linear(space) && space.context.random.next() < 0.5 ? tightRows(around) : constraintGraph(around);
      const counts = (j: number): boolean => centre.nonzeros.has(j);
      const seed = (): number => seedOf(around);
      return keepOtherNonzeros(around, patch.grow({ links, size: releasedFor(around, size), counts, seed }));
    },
  },
  {
    // Fischetti and Monaci (2014), on a patch.
    name: 'proximity',
    weight: 0.1,
    seeksProximity: true,
    applies: linear,
    choose: (around, size) => withDependents(around.space, growPatch(around, tightRows(around), size)),
  },
];
