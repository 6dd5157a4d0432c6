// First schedules for the tabu search. Whole jobs are placed one after another, each task in the gap where it ends first,
// and the order of the jobs is annealed. In a shop with a common flow this settles which jobs go early, which moves of
// single tasks change only slowly.
import { type Random, range, sumOver } from '@nint/numerics';
import { type Network, networkOf } from '../network';
import { newPlacement } from '../search-context';
import { NEVER, type Placement, type Shop } from '../shop';
import type { DisjunctiveGraph } from './disjunctive-graph';

/** The machines' mean end counts this much beside the makespan, which alone is flat. */
const MEAN_END_WEIGHT = 0.1;

/** Palmer's (1965) slope index: high for a job whose work lies on the machines that most jobs visit late. */
function slopesOf(
  jobs: number[][],
  { firstOption, optionMachine, optionDuration, firstPlace }: DisjunctiveGraph,
): Float64Array {
  const lateness = new Float64Array(firstPlace.length);
  const optionsOf = (t: number): number[] => range(firstOption[t], firstOption[t + 1]);
  for (const tasks of jobs) {
    tasks.forEach((t, k) => {
      for (const m of optionsOf(t).map((option) => optionMachine[option]))
        lateness[m] += ((k + 0.5) / tasks.length - 0.5) / (firstPlace[m + 1] - firstPlace[m]);
    });
  }
  const slopeOf = (t: number): number =>
    sumOver(optionsOf(t), (option) => lateness[optionMachine[option]] * optionDuration[option]) / optionsOf(t).length;
  return Float64Array.from(jobs, (tasks) => sumOver(tasks, slopeOf));
}

export class JobInsertion {
  readonly placement: Placement;
  /** The gaps that were tried, as a measure of work. */
  probes = 0;
  /** What a tick of work counts beside a tick of delay, in the choice of a machine. */
  workWeight = 1;
  private readonly network: Network;
  /** The tasks of each job, in the order of the network. Where a precedence joins two jobs, all tasks are one job. */
  private readonly jobs: number[][];
  private readonly jobOrder: Int32Array;
  private readonly ends: Int32Array;
  /** The busy times of each machine, laid out as the graph's sequences. */
  private readonly busyFrom: Int32Array;
  private readonly busyTo: Int32Array;
  private readonly endPlace: Int32Array;
  private readonly slopes: Float64Array;
  private value = Infinity;

  constructor(
    shop: Shop,
    private readonly graph: DisjunctiveGraph,
    private readonly random: Random,
  ) {
    const { tasks, precedences } = shop;
    this.network = networkOf(shop);
    const isJoined = precedences.some(({ before, after }) => tasks[before].job !== tasks[after].job);
    this.jobs = isJoined ? [[]] : shop.jobs.map(() => []);
    for (const t of this.network.order) this.jobs[isJoined ? 0 : tasks[t].job].push(t);
    this.jobOrder = Int32Array.from(this.jobs.keys());
    this.slopes = slopesOf(this.jobs, graph);
    this.placement = newPlacement(tasks.length);
    this.ends = new Int32Array(tasks.length);
    this.busyFrom = graph.sequences.slice();
    this.busyTo = graph.sequences.slice();
    this.endPlace = graph.firstPlace.slice();
  }

  restart(): void {
    const noise = this.random.between(0, 1) * Math.max(...this.slopes.map(Math.abs));
    const keys = this.slopes.map((slope) => slope + noise * this.random.next());
    this.jobOrder.sort((a, b) => keys[b] - keys[a]);
    this.value = this.decode(Infinity);
  }

  /** Moves one job in the order, and keeps the move by Metropolis's rule. */
  tryMove(temperature: number): void {
    const { jobOrder, random } = this;
    const [from, to] = [random.below(jobOrder.length), random.below(jobOrder.length)];
    const limit = this.value - temperature * Math.log(1 - random.next());
    this.shift(from, to);
    const value = this.decode(limit);
    if (value <= limit) this.value = value;
    else this.shift(to, from);
  }

  /** Writes the placement of the present order, and gives its makespan with a part of the machines' mean end. */
  decode(limit: number): number {
    const { endPlace, busyTo } = this;
    const { firstPlace } = this.graph;
    endPlace.set(firstPlace);
    let makespan = 0;
    for (const job of this.jobOrder) {
      for (const t of this.jobs[job]) makespan = Math.max(makespan, this.insert(t));
      if (makespan * (1 - MEAN_END_WEIGHT) > limit) return Infinity;
    }
    let [total, used] = [0, 0];
    for (let m = 0; m < endPlace.length; m++) {
      if (endPlace[m] === firstPlace[m]) continue;
      total += busyTo[endPlace[m] - 1];
      used++;
    }
    return (1 - MEAN_END_WEIGHT) * makespan + (MEAN_END_WEIGHT * total) / used;
  }

  private shift(from: number, to: number): void {
    const job = this.jobOrder[from];
    if (from < to) this.jobOrder.copyWithin(from, from + 1, to + 1);
    else this.jobOrder.copyWithin(to + 1, to, from);
    this.jobOrder[to] = job;
  }

  private insert(t: number): number {
    const { busyFrom, busyTo, endPlace, ends, workWeight } = this;
    const { firstOption, optionMachine, optionDuration, firstPlace } = this.graph;
    const { first, task, minLag } = this.network.predecessors;
    let ready = this.network.earliestStart[t];
    for (let k = first[t]; k < first[t + 1]; k++) ready = Math.max(ready, ends[task[k]] + minLag[k]);
    let [least, chosen, start, place] = [2 * NEVER, 0, 0, 0];
    for (let option = firstOption[t]; option < firstOption[t + 1]; option++) {
      const duration = optionDuration[option];
      const charge = (1 + workWeight) * duration;
      if (ready + charge >= least && option > firstOption[t]) continue;
      const machine = optionMachine[option];
      const end = endPlace[machine];
      let at = end;
      while (at > firstPlace[machine] && busyTo[at - 1] > ready) at--;
      this.probes += 2 + end - at;
      let time = ready;
      while (at < end && time + duration > busyFrom[at]) time = busyTo[at++];
      if (time + charge >= least && option > firstOption[t]) continue;
      least = time + charge;
      chosen = option;
      start = time;
      place = at;
    }
    for (let k = endPlace[optionMachine[chosen]]++; k > place; k--) {
      busyFrom[k] = busyFrom[k - 1];
      busyTo[k] = busyTo[k - 1];
    }
    this.placement.modes[t] = chosen - firstOption[t];
    this.placement.starts[t] = busyFrom[place] = start;
    return (ends[t] = busyTo[place] = start + optionDuration[chosen]);
  }
}
