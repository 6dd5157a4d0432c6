// Tabu search with path relinking (Peng, Lü and Cheng 2015). Each walk starts on a path between two elite schedules.
// The path is that of the start times (1 − α)·a + α·b: every point of it keeps the precedences, and every order on a
// machine that the two schedules share.
import { sumOver } from '@nint/numerics';
import type { Work } from '@nint/problems/common';
import { EliteSet } from '../elite-set';
import { networkOf, sortedBy } from '../network';
import { newPlacement, type Scored, scoredCopy, type SearchContext } from '../search-context';
import type { Placement, Shop } from '../shop';
import { DisjunctiveGraph } from './disjunctive-graph';
import { JobInsertion } from './job-insertion';
import { TabuSearch } from './tabu-search';

export const ELITE_SIZE = 8;
/** The time budget is divided among this many walks. */
export const WALKS = 200;
/** A first schedule is annealed for the time of so many walks, from this temperature in mean durations. */
const SEED_WALKS = 2;
const SEED_TEMPERATURE = 0.2;
/** At first, elite schedules keep this part of their mean distance between them. */
const FIRST_DISTANCE = 0.3;
/** A walk starts at most this far from the middle of its path. */
const SPREAD = 0.2;
/** Counted operations between two looks at the clock. */
const BATCH = 2e5;

export class PathRelinking {
  private readonly graph: DisjunctiveGraph;
  private readonly tabu: TabuSearch;
  private readonly insertion: JobInsertion;
  private readonly best: Placement;
  private readonly meanDuration: number;

  constructor(
    private readonly shop: Shop,
    private readonly context: SearchContext,
  ) {
    this.graph = new DisjunctiveGraph(shop);
    this.tabu = new TabuSearch(this.graph, context.random);
    this.insertion = new JobInsertion(shop, this.graph, context.random);
    this.best = newPlacement(shop.tasks.length);
    this.meanDuration = sumOver(this.graph.optionDuration, (time) => time) / this.graph.optionDuration.length;
  }

  *run(): Work {
    const { clock, random, timeBudget } = this.context;
    const began = clock.now();
    const walkTime = timeBudget / WALKS;
    this.insertion.restart();
    this.context.offer(this.insertion.placement);
    const elite = new EliteSet<Scored>((a, b) => this.distance(a, b));
    while (elite.members.length < ELITE_SIZE) {
      yield* this.seed(SEED_WALKS * walkTime);
      elite.members.push(yield* this.walk(walkTime));
    }
    const firstDistance = FIRST_DISTANCE * elite.meanDistance(random);
    for (;;) {
      const left = 1 - (clock.now() - began) / timeBudget;
      this.loadBetween(...elite.drawPair(random));
      elite.admit(yield* this.walk(walkTime), Math.max(0, left) * firstDistance);
    }
  }

  private *seed(time: number): Work {
    const { insertion } = this;
    const { clock, random } = this.context;
    const end = clock.now() + time;
    insertion.workWeight = random.scaleBetween(0.5, 4);
    insertion.restart();
    for (let left = time; left > 0; left = end - clock.now()) {
      for (insertion.probes = 0; insertion.probes < BATCH;)
        insertion.tryMove((SEED_TEMPERATURE * this.meanDuration * left) / time);
      clock.spend(insertion.probes);
      yield 'worked';
    }
    insertion.decode(Infinity);
    this.graph.load(sortedBy(networkOf(this.shop), insertion.placement.starts), insertion.placement.modes);
  }

  private loadBetween(a: Placement, b: Placement): void {
    const { random } = this.context;
    const share = random.between(0.5 - SPREAD, 0.5 + SPREAD);
    const times = Float64Array.from(a.starts, (start, t) => start + share * (b.starts[t] - start));
    const modes = a.modes.map((mode, t) => (random.next() < share ? b.modes[t] : mode));
    this.graph.load(sortedBy(networkOf(this.shop), times), modes);
  }

  /** A tabu walk from the graph as it stands. It ends once it has not improved for a while. */
  private *walk(patience: number): Work<Scored> {
    const { graph, tabu, best, context } = this;
    let makespan = graph.makespan;
    let isOpen = true;
    graph.save(best);
    tabu.forget();
    for (let end = context.clock.now() + patience; isOpen && context.clock.now() < end;) {
      const before = makespan;
      for (graph.visits = tabu.estimates = 0; isOpen && graph.visits < BATCH;) {
        isOpen = tabu.advance(makespan);
        if (graph.makespan >= makespan) continue;
        makespan = graph.makespan;
        graph.save(best);
      }
      context.clock.spend(2 * graph.visits + 4 * tabu.estimates);
      if (makespan < before) end = Math.max(end, context.clock.now() + patience / 2);
      if (makespan * this.shop.weights.makespan < context.bestCost()) context.offer(best);
      yield 'worked';
    }
    return scoredCopy(best, makespan);
  }

  /** How far the tasks lie apart in all. Another machine counts as a shift by a task's length. */
  private distance(a: Placement, b: Placement): number {
    let total = 0;
    for (let t = 0; t < a.starts.length; t++)
      total += Math.abs(a.starts[t] - b.starts[t]) + (a.modes[t] === b.modes[t] ? 0 : this.meanDuration);
    return total;
  }
}
