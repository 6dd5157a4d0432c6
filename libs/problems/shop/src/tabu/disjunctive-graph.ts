// The disjunctive graph of a shop in which each task takes one machine (Roy and Sussmann 1964). Its arcs are the
// precedences and the order on each machine, and the makespan is its longest path.
import { type Arcs, networkOf } from '../network';
import { NONE, type Placement, type Shop } from '../shop';
import { timingOf } from '../timing';

/** One direction of the graph. Forwards, `length` is a task's end; backwards, it is the time from its start on. */
export class Direction {
  /** The longest path that ends with each task, and the longest that reaches it by a precedence. */
  readonly length: Int32Array;
  readonly byJob: Int32Array;
  /** The task from which the machine's arc comes. The entry after the last task stands for none. */
  readonly onMachine: Int32Array;
  /** A task's first precedence, which in most shops is its only one. */
  private readonly inJob: Int32Array;
  private readonly lag: Int32Array;
  private readonly isChains: boolean;

  constructor(
    readonly arcs: Arcs,
    private readonly release: Int32Array,
  ) {
    const count = release.length;
    const { first, task, minLag } = arcs;
    const degree = (t: number): number => first[t + 1] - first[t];
    this.length = new Int32Array(count + 1);
    this.byJob = new Int32Array(count + 1);
    this.onMachine = new Int32Array(count + 1);
    this.inJob = release.map((_, t) => (degree(t) > 0 ? task[first[t]] : count));
    this.lag = release.map((time, t) => (degree(t) > 0 ? minLag[first[t]] : time));
    this.isChains = release.every((time, t) => degree(t) === 0 || (degree(t) === 1 && time <= release[this.inJob[t]]));
  }

  /** Works the lengths out anew, from one place of a topological order to its end. */
  update(order: Int32Array, duration: Int32Array, from: number, stop: number, step: number): void {
    const { length, byJob, onMachine, inJob, lag, isChains } = this;
    for (let k = from; k !== stop; k += step) {
      const t = order[k];
      const job = isChains ? (length[inJob[t]] + lag[t]) | 0 : this.overAllArcs(t);
      const lead = (job - length[onMachine[t]]) | 0;
      byJob[t] = job;
      // The larger of the two without a branch, which the processor could not predict.
      length[t] = (job - (lead & (lead >> 31)) + duration[t]) | 0;
    }
  }

  private overAllArcs(t: number): number {
    const { first, task, minLag } = this.arcs;
    let longest = this.release[t];
    for (let k = first[t]; k < first[t + 1]; k++) longest = Math.max(longest, this.length[task[k]] + minLag[k]);
    return longest;
  }
}

export class DisjunctiveGraph {
  readonly count: number;
  readonly heads: Direction;
  readonly tails: Direction;
  readonly firstOption: Int32Array;
  /** By option. One that holds no machine has a machine of its own. */
  readonly optionMachine: Int32Array;
  readonly optionDuration: Int32Array;
  /** By task. */
  readonly option: Int32Array;
  readonly duration: Int32Array;
  /** A task's place in `sequences`, where machine m has the places from `firstPlace[m]` up to `endPlace[m]`. */
  readonly place: Int32Array;
  readonly sequences: Int32Array;
  readonly firstPlace: Int32Array;
  readonly endPlace: Int32Array;
  /** A topological order, and each task's place in it. */
  readonly order: Int32Array;
  readonly rank: Int32Array;
  /** The tasks that have no successor. */
  readonly sinks: Int32Array;
  makespan = 0;
  /** The tasks whose lengths were worked out, as a measure of work. */
  visits = 0;
  private readonly isCarried: Uint8Array;
  private readonly carried: Int32Array;

  constructor(shop: Shop) {
    const { predecessors, successors, earliestStart, order } = networkOf(shop);
    const count = (this.count = shop.tasks.length);
    ({ firstOption: this.firstOption, duration: this.optionDuration } = timingOf(shop));
    this.heads = new Direction(predecessors, earliestStart);
    this.tails = new Direction(successors, new Int32Array(count));
    let machines = shop.resources.length;
    this.optionMachine = Int32Array.from(
      shop.tasks.flatMap(({ modes }) => modes.map(({ holds }) => holds[0]?.of ?? machines++)),
    );
    this.firstPlace = new Int32Array(machines + 1);
    for (const machine of this.optionMachine) this.firstPlace[machine + 1]++;
    for (let m = 0; m < machines; m++) this.firstPlace[m + 1] += this.firstPlace[m];
    this.endPlace = this.firstPlace.slice();
    this.sequences = new Int32Array(this.optionMachine.length);
    this.option = new Int32Array(count);
    this.duration = new Int32Array(count + 1);
    this.place = new Int32Array(count);
    this.order = new Int32Array(count);
    this.rank = new Int32Array(count + 1);
    this.carried = new Int32Array(count);
    this.isCarried = new Uint8Array(count + 1);
    this.sinks = order.filter((t) => successors.first[t] === successors.first[t + 1]);
  }

  /** Each machine takes its tasks in the order of a list that keeps the precedences. */
  load(list: Int32Array, modes: Int32Array): void {
    const { count, endPlace } = this;
    endPlace.set(this.firstPlace);
    this.order.set(list);
    for (let k = 0; k < count; k++) {
      const t = list[k];
      const option = this.firstOption[t] + modes[t];
      this.rank[t] = k;
      this.link(t, option, endPlace[this.optionMachine[option]]);
    }
    this.update(0, count - 1);
  }

  /** Writes the earliest schedule of this graph. */
  save({ starts, modes }: Placement): void {
    const { duration, option, firstOption } = this;
    const ends = this.heads.length;
    for (let t = 0; t < this.count; t++) {
      starts[t] = ends[t] - duration[t];
      modes[t] = option[t] - firstOption[t];
    }
  }

  /** Gives a task an option, and a place among the tasks that the option's machine has without it. No cycle may arise. */
  move(t: number, option: number, place: number): void {
    const { rank, count, heads, tails } = this;
    const [oldPrevious, oldNext] = [heads.onMachine[t], tails.onMachine[t]];
    this.unlink(t);
    this.link(t, option, place);
    const [previous, next] = [heads.onMachine[t], tails.onMachine[t]];
    let [from, to] = [rank[t], rank[t]];
    if (previous !== count && rank[previous] > from) this.carry(from, (to = rank[previous]), 1, heads);
    else if (next !== count && rank[next] < to) this.carry(to, (from = rank[next]), -1, tails);
    if (oldNext !== count) from = Math.min(from, rank[oldNext]);
    if (oldPrevious !== count) to = Math.max(to, rank[oldPrevious]);
    this.update(from, to);
  }

  private unlink(t: number): void {
    const { sequences, place, heads, tails } = this;
    const end = --this.endPlace[this.optionMachine[this.option[t]]];
    for (let k = place[t]; k < end; k++) place[(sequences[k] = sequences[k + 1])] = k;
    tails.onMachine[heads.onMachine[t]] = tails.onMachine[t];
    heads.onMachine[tails.onMachine[t]] = heads.onMachine[t];
  }

  private link(t: number, option: number, at: number): void {
    const { sequences, place, heads, tails, count } = this;
    const machine = this.optionMachine[option];
    const end = this.endPlace[machine]++;
    const previous = at > this.firstPlace[machine] ? sequences[at - 1] : count;
    const next = at < end ? sequences[at] : count;
    for (let k = end; k > at; k--) place[(sequences[k] = sequences[k - 1])] = k;
    place[(sequences[at] = t)] = at;
    heads.onMachine[t] = previous;
    tails.onMachine[t] = next;
    tails.onMachine[previous] = heads.onMachine[next] = t;
    this.option[t] = option;
    this.duration[t] = this.optionDuration[option];
  }

  /** Mends the topological order: the task at `from`, and all that depend on it on the way, go just past `to`. */
  private carry(from: number, to: number, step: number, { onMachine, arcs }: Direction): void {
    const { order, rank, isCarried, carried } = this;
    const { first, task } = arcs;
    let [size, write] = [0, from];
    isCarried[(carried[size++] = order[from])] = 1;
    for (let k = from + step; k !== to + step; k += step) {
      const t = order[k];
      let depends = isCarried[onMachine[t]];
      for (let arc = first[t]; arc < first[t + 1]; arc++) depends |= isCarried[task[arc]];
      if (depends === 1) {
        isCarried[(carried[size++] = t)] = 1;
      } else {
        rank[(order[write] = t)] = write;
        write += step;
      }
    }
    for (let k = 0; k < size; k++, write += step) {
      isCarried[carried[k]] = 0;
      rank[(order[write] = carried[k])] = write;
    }
  }

  private update(from: number, to: number): void {
    const { order, duration, count, sinks, heads } = this;
    heads.update(order, duration, from, count, 1);
    this.tails.update(order, duration, to, NONE, -1);
    let makespan = 0;
    for (let k = 0; k < sinks.length; k++) makespan = Math.max(makespan, heads.length[sinks[k]]);
    this.makespan = makespan;
    this.visits += count - from + to;
  }
}
