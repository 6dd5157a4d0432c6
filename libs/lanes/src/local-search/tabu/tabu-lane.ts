// Robust tabu search for quadratic assignment (Taillard), iterated with random kicks. Each step takes the exchange with
// the least change in cost that does not undo recent ones.
import { improves } from '@nint/model';
import { type ChoiceTable, type Incumbent, type Random, suitsDenseCouplings } from '@nint/numerics';
import type { Lane, ReduceContext } from '@nint/rounding';
import { isDiscrete, type ModelLane, structureOf } from '../../model-lane';
import { Assignment } from './assignment';

/** About two milliseconds. */
const TURN_OPERATIONS = 1e6;
/** A group may not return to a slot for this many moves, in units of the number of groups. */
const TENURE = [0.8, 1.3] as const;
/** A walk ends after this many moves for each group with no better point. Many short walks do best on sparse flows. */
const WALK_PATIENCE = 3;
/** A kick makes this many random exchanges for each group. */
const KICK = [0.1, 0.4] as const;
/** So many for each group make the random start of a chain. */
const SHUFFLE = 2;
/** A chain of walks ends after this many in a row with no better point. */
const CHAIN_PATIENCE = 60;

/** The assignment of each group to the slot of its own number. */
function diagonalOf({ groups, slots, cells }: ChoiceTable, variableCount: number): Float64Array {
  const x = new Float64Array(variableCount);
  for (let group = 0; group < groups; group++) if (cells[group * (slots + 1)] >= 0) x[cells[group * (slots + 1)]] = 1;
  return x;
}

/** Walks by the best exchange that does not take both groups back to slots that they have lately left. */
class TabuWalk {
  private readonly barredUntil: Float64Array;
  private moves = 0;

  constructor(
    private readonly assignment: Assignment,
    private readonly random: Random,
  ) {
    this.barredUntil = new Float64Array(assignment.size ** 2);
  }

  kick(exchanges: number): void {
    const { assignment, random } = this;
    for (let k = 0; k < exchanges; k++) {
      const [a, b] = [random.below(assignment.size), random.below(assignment.size)];
      if (assignment.change(a, b) < Infinity) assignment.exchange(a, b);
    }
  }

  /** The best point of a walk from where the assignment stands. */
  walk(): Incumbent {
    const { assignment } = this;
    const x = assignment.x.slice();
    let objective = assignment.objective;
    for (let idle = 0; idle < WALK_PATIENCE * assignment.size; idle++) {
      this.move(objective - assignment.objective);
      if (!improves(assignment.objective, objective)) continue;
      x.set(assignment.x);
      [objective, idle] = [assignment.objective, 0];
    }
    return { x, objective };
  }

  /** A barred exchange is taken too if its change is below `record`. */
  private move(record: number): void {
    const { assignment, barredUntil, random } = this;
    const { size, slotOf } = assignment;
    const now = ++this.moves;
    let [first, second, least] = [-1, -1, Infinity];
    for (let a = 1; a < size; a++) {
      for (let b = 0; b < a; b++) {
        const change = assignment.change(a, b);
        if (change >= least) continue;
        if (change >= record && barredUntil[a * size + slotOf[b]] > now && barredUntil[b * size + slotOf[a]] > now)
          continue;
        first = a;
        second = b;
        least = change;
      }
    }
    assignment.operations += 3 * size * size;
    if (first < 0) return;
    barredUntil[first * size + slotOf[first]] = now + size * random.between(TENURE[0], TENURE[1]);
    barredUntil[second * size + slotOf[second]] = now + size * random.between(TENURE[0], TENURE[1]);
    assignment.exchange(first, second);
  }
}

/** For a quadratic assignment: chains of tabu walks, each from a kick to the chain's best point. */
export function* tabuLane(context: ReduceContext): Lane {
  const { problem, structure, clock, random } = context;
  const table = structure.choices.find(({ permutation }) => permutation);
  if (!table) return;
  const assignment = new Assignment(problem, table);
  const walker = new TabuWalk(assignment, random);
  if (!context.incumbent()) context.offer(diagonalOf(table, problem.variableCount));
  while (!context.incumbent()) yield 'idle';
  for (let start = context.incumbent(); start; start = context.incumbent()) {
    assignment.reset(start.x);
    walker.kick(SHUFFLE * assignment.size);
    let best = walker.walk();
    context.offer(best.x);
    for (let idle = 0; idle < CHAIN_PATIENCE; idle++) {
      assignment.returnTo(best);
      walker.kick(2 + assignment.size * random.between(...KICK));
      const found = walker.walk();
      if (improves(found.objective, best.objective)) {
        context.offer(found.x);
        idle = 0;
      }
      if (!improves(best.objective, found.objective)) best = found;
      if (assignment.operations < TURN_OPERATIONS) continue;
      clock.spend(assignment.operations);
      assignment.operations = 0;
      yield 'worked';
    }
  }
}

export const tabu: ModelLane = {
  method: 'tabu',
  description: 'Iterated robust tabu search for quadratic assignment (Taillard).',
  role: 'heuristic',
  isLocalSearch: true,
  parameters: { walkPatience: WALK_PATIENCE, chainPatience: CHAIN_PATIENCE },
  applies: (problem) =>
    isDiscrete(problem) &&
    suitsDenseCouplings(problem) &&
    structureOf(problem).choices.some(({ permutation }) => permutation),
  open: tabuLane,
};
