// Dynamic local search for a maximum stable set (Pullan and Hoos). It adds a node while it can, and otherwise swaps one
// in for its only neighbour in the set. The nodes of each local optimum get a penalty, and the least penalised go
// first.
import { lineLength } from '@nint/model';
import type { IndexSet, Random } from '@nint/numerics';
import { profileOf } from '@nint/presolve';
import type { Lane, ReduceContext } from '@nint/rounding';
import { type ModelLane, structureOf } from '../../model-lane';
import { conflictGraph, StableSet } from './stable-set';

/** With more pairs than this in its rows, the conflict graph is too large to list. */
const MAX_PAIRS = 2e7;
/** About two milliseconds. */
const TURN_OPERATIONS = 1e6;
/** The penalties fall by one each time that this many have been dealt for each node. */
const PENALTIES_PER_FALL = 0.85;

/** Climbs and plateau swaps, steered towards the nodes that the local optima have used least. */
class PlateauSearch {
  private readonly penalty: Int32Array;
  /** The climb in which each node last joined the set. It may not come back in that one. */
  private readonly usedIn: Int32Array;
  private climbs = 0;
  private dealt = 0;
  private last = 0;

  constructor(
    readonly set: StableSet,
    private readonly size: number,
    private readonly random: Random,
  ) {
    this.penalty = new Int32Array(size);
    this.usedIn = new Int32Array(size);
  }

  /** Adds nodes while it can, and swaps when it cannot, until a plateau has replaced as many as the set holds. */
  climb(): void {
    const { set } = this;
    this.climbs++;
    for (let swaps = 0; set.free.size > 0 || swaps < set.members.size;) {
      const adds = set.free.size > 0;
      const node = adds ? this.leastPenalised(set.free, -1) : this.leastPenalised(set.swappable, this.climbs);
      if (node < 0) return;
      swaps = adds ? 0 : swaps + 1;
      set.force((this.last = node));
      this.usedIn[node] = this.climbs;
    }
  }

  /** Penalises the members, and keeps only the last to join. This finds a set that is hidden among unpromising nodes. */
  startAfresh(): void {
    const { set, penalty } = this;
    for (let k = 0; k < set.members.size; k++) penalty[set.members.items[k]]++;
    this.dealt += set.members.size;
    if (this.dealt > PENALTIES_PER_FALL * this.size) {
      this.dealt -= PENALTIES_PER_FALL * this.size;
      for (let node = 0; node < this.size; node++) penalty[node] = Math.max(0, penalty[node] - 1);
    }
    set.clear();
    set.force(this.last);
  }

  private leastPenalised({ items, size }: IndexSet, barredClimb: number): number {
    const { penalty, usedIn } = this;
    let chosen = -1;
    for (let k = 0, at = this.random.below(size); k < size; k++, at = at + 1 < size ? at + 1 : 0) {
      if (usedIn[items[at]] !== barredClimb && (chosen < 0 || penalty[items[at]] < penalty[chosen])) chosen = items[at];
    }
    this.set.operations += 2 * size + 10;
    return chosen;
  }
}

/** For a problem that is a plain stable set: short searches from ever new places, which the `linear` searches do not reach. */
export function* plateauLane(context: ReduceContext): Lane {
  const { problem, clock, random } = context;
  const set = new StableSet(conflictGraph(problem));
  const search = new PlateauSearch(set, problem.variableCount, random);
  for (let largest = 0; ; search.startAfresh()) {
    search.climb();
    if (set.members.size > largest) {
      largest = set.members.size;
      context.offer(problem.cost.map((_, j) => Number(set.members.has(j))));
    }
    if (set.operations < TURN_OPERATIONS) continue;
    clock.spend(set.operations);
    set.operations = 0;
    yield 'worked';
  }
}

export const plateau: ModelLane = {
  method: 'plateau',
  description: 'Dynamic local search for a maximum stable set (Pullan and Hoos).',
  role: 'heuristic',
  isLocalSearch: true,
  parameters: { penaltiesPerFall: PENALTIES_PER_FALL },
  applies: (problem) =>
    profileOf(problem, structureOf(problem)).isStableSet &&
    problem.rowLower.reduce((pairs, _, i) => pairs + lineLength(problem.rows, i) ** 2, 0) <= MAX_PAIRS,
  open: plateauLane,
};
