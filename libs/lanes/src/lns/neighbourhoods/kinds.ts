import type { IndexedProblem } from '@nint/model';
import type { Random } from '@nint/numerics';
import { WHOLE } from '@nint/rounding';
import { growPatch } from './patch';

/** The optimum of the LP relaxation. */
export interface Root {
  readonly x: Float64Array;
  readonly reducedCosts: Float64Array;
}

export interface Surroundings {
  readonly problem: IndexedProblem;
  readonly integers: Int32Array;
  readonly random: Random;
  /** The values at which integers are fixed: the incumbent's, or before there is one the root's. */
  readonly centre: Float64Array;
  readonly root: Root | null;
}

/** Lists integers to fix, in the order in which they are fixed until the neighbourhood is small enough. */
export type Kind = (surroundings: Surroundings) => ArrayLike<number> & Iterable<number>;

function byDescending(variables: Int32Array, key: (j: number) => number): Int32Array {
  const keys = Float64Array.from(variables, key);
  const order = variables.map((_, k) => k).sort((a, b) => keys[b] - keys[a]);
  return order.map((k) => variables[k]);
}

/** From the far side of the model towards a random nonzero of the centre. */
function outsidePatch({ problem, integers, random, centre }: Surroundings): number[] {
  const nonzeros = integers.filter((j) => centre[j] !== 0);
  const seed = random.pick(nonzeros.length > 0 && random.next() < 0.7 ? nonzeros : integers);
  return [...growPatch(problem, seed, random)].filter((j) => problem.integer[j]).reverse();
}

/** With the zeros last, fixing a nonzero frees a whole row's alternatives, or none. */
function nonzerosFirst(order: readonly number[], { centre }: Surroundings): number[] {
  return [...order.filter((j) => centre[j] !== 0), ...order.filter((j) => centre[j] === 0)];
}

const agreesWithRoot = ({ root, centre }: Surroundings, j: number): boolean =>
  !root || Math.abs(root.x[j] - centre[j]) < WHOLE;

export const KINDS = {
  /** Fixes what lies outside a connected patch. */
  patch: outsidePatch,
  random: ({ integers, random }) => random.shuffle(integers.slice()),
  /** Keeps the decisions outside a patch, and leaves to propagation what they rule out. */
  decisions: (surroundings) => nonzerosFirst(outsidePatch(surroundings), surroundings),
  /** Fixes first what the relaxed point and the incumbent agree on. */
  agreement(surroundings) {
    const order = outsidePatch(surroundings);
    const agrees = (j: number): boolean => agreesWithRoot(surroundings, j);
    return [...order.filter(agrees), ...order.filter((j) => !agrees(j))];
  },
  /** Fixes first what the relaxation would pay most to move. */
  core(surroundings) {
    const { integers, root, random } = surroundings;
    const price = (j: number): number => Math.abs(root?.reducedCosts[j] ?? 0) + 1e-9;
    return byDescending(integers, (j) =>
      agreesWithRoot(surroundings, j) ? price(j) * random.between(0.5, 1) : -random.next(),
    );
  },
} as const satisfies Record<string, Kind>;
