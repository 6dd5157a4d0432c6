// Ways to choose the decisions that a neighbourhood frees.
import { type IndexedProblem, lineLength } from '@nint/model';
import type { Random } from '@nint/numerics';

/** The decisions of one solution, some of which are being freed. */
export class Selection {
  private freed = 0;
  /** 1 for a variable that is kept at its value. */
  readonly isKept: Uint8Array;

  constructor(
    readonly problem: IndexedProblem,
    readonly x: Float64Array,
    readonly candidates: Int32Array,
    readonly size: number,
  ) {
    this.isKept = new Uint8Array(problem.variableCount);
    for (let k = 0; k < candidates.length; k++) this.isKept[candidates[k]] = 1;
  }

  get isFull(): boolean {
    return this.freed >= Math.min(this.size, this.candidates.length);
  }

  /** Says whether the variable was kept until now. */
  free(variable: number): boolean {
    const wasKept = this.isKept[variable];
    this.freed += wasKept;
    this.isKept[variable] = 0;
    return wasKept === 1;
  }
}

export type Selector = (selection: Selection, random: Random) => void;

const scattered: Selector = (selection, random) => {
  while (!selection.isFull) selection.free(random.pick(selection.candidates));
};

/** Modellers number variables by day, machine or class, so a few runs of neighbours belong together. */
const runs: Selector = (selection, random) => {
  const { candidates, size } = selection;
  const length = Math.ceil(size / (1 + random.below(3)));
  while (!selection.isFull) {
    const first = random.below(candidates.length);
    for (let k = 0; k < length && !selection.isFull; k++) selection.free(candidates[(first + k) % candidates.length]);
  }
};

/** A variable that costs more in the solution than it might, or any decision if a few draws find none. */
function costlyVariable({ problem, x, candidates }: Selection, random: Random): number {
  const { cost, lower, upper, variableCount } = problem;
  for (let draw = 0; draw < variableCount; draw++) {
    const j = random.below(variableCount);
    if (cost[j] > 0 ? x[j] > lower[j] : cost[j] < 0 && x[j] < upper[j]) return j;
  }
  return random.pick(candidates);
}

/** A walk takes at most this many steps for each decision that it must free. */
const STEPS_PER_DECISION = 10;

/** Random steps through the rows, from variables that were reached before. Each frees the decisions of its row. */
function walk(selection: Selection, random: Random, origin: number, reach: number): void {
  const { rows, columns } = selection.problem;
  const reached = [origin];
  selection.free(origin);
  for (let step = 0; step < STEPS_PER_DECISION * selection.size && !selection.isFull; step++) {
    const j = reached[Math.floor(reached.length * random.next() ** reach)];
    if (lineLength(columns, j) === 0) break;
    const row = columns.index[columns.start[j] + random.below(lineLength(columns, j))];
    const length = lineLength(rows, row);
    const first = random.below(length);
    reached.push(rows.index[rows.start[row] + first]);
    for (let k = 0, left = selection.size / 2; k < length && left > 0 && !selection.isFull; k++) {
      const other = rows.index[rows.start[row] + ((first + k) % length)];
      if (!selection.free(other)) continue;
      reached.push(other);
      left--;
    }
  }
  scattered(selection, random);
}

export const SELECTORS = {
  scattered,
  runs,
  /** Stays near its origin. */
  aroundCost: (selection, random) => walk(selection, random, costlyVariable(selection, random), 2),
  related: (selection, random) => walk(selection, random, random.pick(selection.candidates), 1),
} as const satisfies Record<string, Selector>;
