// Tabu search on the blocks of a critical path. Within a machine it has the neighbourhood N7 (Zhang, Li, Guan and Rao
// 2007): a task goes to either end of its block, or one at an end goes inside. Between machines it has the insertions of
// Mastrolilli and Gambardella (2000). A move's value is estimated as the longest path through the tasks that it touches,
// from the present heads and tails (Balas and Vazacopoulos 1998).
import type { Random } from '@nint/numerics';
import { NEVER, NONE } from '../shop';
import type { Direction, DisjunctiveGraph } from './disjunctive-graph';

/** Pairs of tasks share a hashed table of this size, which stays in the processor's cache. */
const TABU_ENTRIES = 1 << 15;
/** A move stays forbidden for at least so many steps, and a random number more. */
const MIN_TENURE = 4;
const TENURE_SPREAD = 6;
const MIN_MACHINE_TENURE = 4;
const MACHINE_TENURE_SPREAD = 10;
/** What a tick of added work counts in the value of a move to another machine. */
const WORK_WEIGHT = 0.5;

export class TabuSearch {
  /** The moves that were valued, as a measure of work. */
  estimates = 0;
  private step = 0;
  /** The step until which one task may not pass to before another, and until which an option may not be taken. */
  private readonly pairTabu = new Int32Array(TABU_ENTRIES);
  private readonly pairRow: Int32Array;
  private readonly optionTabu: Int32Array;
  private readonly path: Int32Array;
  /** A forbidden move is allowed if its estimate is below this. */
  private aspiration = 0;
  /** The best move of this step, and the best of the forbidden ones: a task, its option, and its place. */
  private readonly chosen = new Int32Array(6);
  private bestValue = 0;
  private ties = 0;
  private forbidden = 0;

  constructor(
    private readonly graph: DisjunctiveGraph,
    private readonly random: Random,
  ) {
    this.pairRow = graph.option.map(() => random.below(TABU_ENTRIES));
    this.optionTabu = new Int32Array(graph.optionMachine.length);
    this.path = new Int32Array(graph.count);
  }

  forget(): void {
    this.step = 0;
    this.pairTabu.fill(0);
    this.optionTabu.fill(0);
  }

  /** Makes the best move that is allowed, or else a random one. False if the critical path offers none. */
  advance(bestMakespan: number): boolean {
    const { graph, path, chosen } = this;
    const { firstOption, place } = graph;
    const next = graph.tails.onMachine;
    this.step++;
    this.aspiration = bestMakespan;
    this.bestValue = NEVER;
    this.ties = this.forbidden = 0;
    const length = this.drawCriticalPath();
    for (let last = 0, k = 0; k < length; k++) {
      const t = path[k];
      if (firstOption[t + 1] - firstOption[t] > 1) this.tryOtherMachines(t);
      if (k + 1 < length && next[path[k + 1]] === t) continue;
      if (k > last) this.tryBlock(place[t], place[path[last]], k + 1 < length || graph.heads.byJob[t] > 0, last > 0);
      last = k + 1;
    }
    if (this.ties === 0 && this.forbidden === 0) return false;
    const at = this.ties > 0 ? 0 : 3;
    this.apply(chosen[at], chosen[at + 1], chosen[at + 2]);
    return true;
  }

  /** Writes a random longest path from its end to its start, and gives its number of tasks. */
  private drawCriticalPath(): number {
    const { graph, path, random } = this;
    const { sinks, duration, count } = graph;
    const { length: ends, onMachine, byJob, arcs } = graph.heads;
    let t = NONE;
    for (let k = 0, seen = 0; k < sinks.length; k++)
      if (ends[sinks[k]] === graph.makespan && (++seen === 1 || random.below(seen) === 0)) t = sinks[k];
    let length = 0;
    while (t !== NONE) {
      path[length++] = t;
      const start = ends[t] - duration[t];
      const previous = onMachine[t];
      let cause = previous !== count && ends[previous] === start ? previous : NONE;
      if (byJob[t] === start) {
        for (let k = arcs.first[t]; k < arcs.first[t + 1]; k++)
          if (ends[arcs.task[k]] + arcs.minLag[k] === start && (cause === NONE || (random.bits() & 1) === 0))
            cause = arcs.task[k];
      }
      t = cause;
    }
    return length;
  }

  /** A new first task cannot shorten a path that begins with the block, nor a new last task one that ends with it. */
  private tryBlock(first: number, last: number, mayChangeFirst: boolean, mayChangeLast: boolean): void {
    const { heads, tails } = this.graph;
    if (last === first + 1) return this.tryEndInwards(first, last, 1, heads, tails);
    if (mayChangeFirst) {
      this.tryEndInwards(first, last, 1, heads, tails);
      this.tryInsideToEnd(first, last, 1, heads, tails, mayChangeLast);
    }
    if (mayChangeLast) {
      this.tryEndInwards(last, first, -1, tails, heads);
      this.tryInsideToEnd(last, first, -1, tails, heads, mayChangeFirst);
    }
  }

  /** The task at one end of a block passes one task after another. `near` is the direction that comes from that end. */
  private tryEndInwards(end: number, otherEnd: number, step: number, near: Direction, far: Direction): void {
    const { sequences, duration, option } = this.graph;
    const t = sequences[end];
    let reach = near.length[near.onMachine[t]];
    let longest = 0;
    for (let at = end + step; at !== otherEnd + step; at += step) {
      const passed = sequences[at];
      if (this.mayLeadTo(t, passed, near, far)) return;
      reach = Math.max(reach, near.byJob[passed]) + duration[passed];
      longest = Math.max(longest, reach + far.byJob[passed]);
      const through =
        Math.max(reach, near.byJob[t]) + duration[t] + Math.max(far.byJob[t], far.length[far.onMachine[passed]]);
      this.weighShift(t, option[t], at, Math.max(longest, through));
    }
  }

  /** Each inner task goes to one end of a block. Four lengths sum up the tasks that it passes, so a move takes O(1). */
  private tryInsideToEnd(
    end: number,
    otherEnd: number,
    step: number,
    near: Direction,
    far: Direction,
    isOtherEndTried: boolean,
  ): void {
    const { sequences, duration, option } = this.graph;
    const outer = sequences[end];
    const entry = near.length[near.onMachine[outer]];
    // The longest paths over the passed tasks, by whether they come and go along the machine or along a job.
    let [machineToMachine, jobToMachine, machineToJob, jobToJob] = [0, 0, 0, 0];
    const stop = isOtherEndTried ? otherEnd : otherEnd + step;
    for (let at = end + step; at !== stop; at += step) {
      const passed = sequences[at - step];
      machineToMachine += duration[passed];
      jobToMachine = Math.max(jobToMachine, near.byJob[passed]) + duration[passed];
      machineToJob = Math.max(machineToJob, machineToMachine + far.byJob[passed]);
      jobToJob = Math.max(jobToJob, jobToMachine + far.byJob[passed]);
      const t = sequences[at];
      if (passed === outer || this.mayLeadTo(t, outer, far, near)) continue;
      const reach = Math.max(entry, near.byJob[t]) + duration[t];
      const exit = far.length[far.onMachine[t]];
      const onward = Math.max(far.byJob[t], machineToJob, machineToMachine + exit);
      this.weighShift(t, option[t], end, Math.max(reach + onward, jobToJob, jobToMachine + exit));
    }
  }

  /** Whether a path may run from a job neighbour of `t` on the far side to `other`. To pass it would then close a cycle. */
  private mayLeadTo(t: number, other: number, near: Direction, far: Direction): boolean {
    if (far.length[other] > far.byJob[t]) return false;
    const { duration } = this.graph;
    const { first, task } = far.arcs;
    for (let k = first[t]; k < first[t + 1]; k++) {
      const neighbour = task[k];
      if (neighbour === other) return true;
      const fitsBehind = far.length[neighbour] - duration[neighbour] >= far.length[other];
      if (fitsBehind && near.length[neighbour] <= near.length[other] - duration[other]) return true;
    }
    return false;
  }

  private tryOtherMachines(t: number): void {
    const { graph } = this;
    const { sequences, firstOption, optionMachine, optionDuration, heads, tails, count } = graph;
    const [ends, rests] = [heads.length, tails.length];
    const [head, tail, current] = [heads.byJob[t], tails.byJob[t], graph.option[t]];
    for (let option = firstOption[t]; option < firstOption[t + 1]; option++) {
      const machine = optionMachine[option];
      const duration = optionDuration[option];
      const addedWork = WORK_WEIGHT * (duration - optionDuration[current]);
      if (option === current || head + duration + tail + addedWork > this.bestValue) continue;
      const [first, end] = [graph.firstPlace[machine], graph.endPlace[machine]];
      // No task that ends after the head can precede t, and none whose tail is longer can follow it.
      let at = first;
      for (let high = end; at < high;) {
        const middle = (at + high) >> 1;
        if (ends[sequences[middle]] > head) high = middle;
        else at = middle + 1;
      }
      let [least, best] = [NEVER, at];
      for (let start = head; ; start = ends[sequences[at++]]) {
        const rest = rests[at < end ? sequences[at] : count];
        const estimate = start + duration + Math.max(tail, rest);
        if (estimate < least) [least, best] = [estimate, at];
        this.estimates++;
        if (rest <= tail) break;
      }
      if (least + addedWork > this.bestValue) continue;
      this.weigh(t, option, best, least + addedWork, this.optionTabu[option] > this.step);
    }
  }

  private weighShift(t: number, option: number, to: number, estimate: number): void {
    this.estimates++;
    if (estimate > this.bestValue) return;
    let isTabu = false;
    if (estimate >= this.aspiration) {
      const { sequences, place } = this.graph;
      const { pairTabu, step } = this;
      for (let at = place[t] + 1; at <= to && !isTabu; at++) isTabu = pairTabu[this.pair(sequences[at], t)] > step;
      for (let at = to; at < place[t] && !isTabu; at++) isTabu = pairTabu[this.pair(t, sequences[at])] > step;
    }
    this.weigh(t, option, to, estimate, isTabu);
  }

  private weigh(t: number, option: number, place: number, value: number, isTabu: boolean): void {
    if (!isTabu && value < this.bestValue) [this.bestValue, this.ties] = [value, 0];
    const rivals = isTabu ? ++this.forbidden : ++this.ties;
    if (rivals > 1 && this.random.below(rivals) !== 0) return;
    const at = isTabu ? 3 : 0;
    this.chosen[at] = t;
    this.chosen[at + 1] = option;
    this.chosen[at + 2] = place;
  }

  private pair(before: number, after: number): number {
    return (this.pairRow[before] + after) & (TABU_ENTRIES - 1);
  }

  private apply(t: number, option: number, to: number): void {
    const { graph, pairTabu, random } = this;
    const { sequences, place } = graph;
    if (option === graph.option[t]) {
      const until = this.step + MIN_TENURE + random.below(TENURE_SPREAD);
      for (let at = place[t] + 1; at <= to; at++) pairTabu[this.pair(t, sequences[at])] = until;
      for (let at = to; at < place[t]; at++) pairTabu[this.pair(sequences[at], t)] = until;
    } else {
      const until = this.step + MIN_MACHINE_TENURE + random.below(MACHINE_TENURE_SPREAD);
      this.optionTabu.fill(until, graph.firstOption[t], graph.firstOption[t + 1]);
    }
    graph.move(t, option, to);
  }
}
