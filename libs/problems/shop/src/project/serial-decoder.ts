// The serial schedule generation scheme (Kelley 1963): each task of a list starts as early as its predecessors and the
// resources allow. Run on the mirrored network, with the tasks by falling end, it justifies a schedule to the other side,
// and never lengthens it (Li and Willis 1992; Valls, Ballestín and Quintanilla 2005).
import { type Arcs, networkOf } from '../network';
import type { Shop } from '../shop';
import { timingOf } from '../timing';
import type { ModeChoice } from './mode-choice';

const WORD_BITS = 32;
export const FORWARD = 0;
export const BACKWARD = 1;

/**
 * Several resources share one word of the profile, each in a field with a guard bit above it. A subtraction clears the
 * guard of a field that it overdraws, so one operation tests them all.
 */
function packedFields({ resources }: Shop): { word: number; shift: number; guard: number }[] {
  let [word, shift] = [0, 0];
  return resources.map(({ capacity }) => {
    const bits = WORD_BITS - Math.clz32(capacity) + 1;
    if (shift + bits > WORD_BITS) [word, shift] = [word + 1, 0];
    shift += bits;
    return { word, shift: shift - bits, guard: 1 << (shift - 1) };
  });
}

export function profileWords(shop: Shop): number {
  return (packedFields(shop).at(-1)?.word ?? 0) + 1;
}

export class SerialDecoder {
  /** The ends of the last schedule, in its own direction of time. */
  readonly ends: Int32Array;
  readonly duration: Int32Array;
  private readonly firstOption: Int32Array;
  private readonly arcs: readonly [Arcs, Arcs];
  private readonly words: number;
  /** What is free at each tick. Each word has a row of `length` ticks. */
  private readonly free: Int32Array;
  private readonly length: number;
  private readonly full: Int32Array;
  private readonly guards: Int32Array;
  private readonly demand: Int32Array;
  private readonly tally: Int32Array;
  private used: number;

  /** Time counts in steps of `tick`, which divides every duration and lag. */
  constructor(
    shop: Shop,
    private readonly choice: ModeChoice,
    readonly tick: number,
    longest: number,
  ) {
    const { predecessors, successors } = networkOf(shop);
    const inTicks = (arcs: Arcs): Arcs => ({ ...arcs, minLag: arcs.minLag.map((lag) => lag / tick) });
    const fields = packedFields(shop);
    const words = (this.words = profileWords(shop));
    this.arcs = [inTicks(predecessors), inTicks(successors)];
    this.firstOption = timingOf(shop).firstOption;
    this.duration = timingOf(shop).duration.map((time) => time / tick);
    this.used = this.length = longest / tick + 1;
    this.free = new Int32Array(words * this.length);
    this.tally = new Int32Array(this.length + 1);
    this.ends = new Int32Array(shop.tasks.length);
    this.full = new Int32Array(words);
    this.guards = new Int32Array(words);
    this.demand = new Int32Array(words * this.duration.length);
    fields.forEach(({ word, shift, guard }, r) => {
      this.guards[word] |= guard;
      this.full[word] |= guard | (shop.resources[r].capacity << shift);
    });
    shop.tasks
      .flatMap(({ modes }) => modes)
      .forEach(({ holds }, option) => {
        for (const { of, units } of holds) this.demand[option * words + fields[of].word] |= units << fields[of].shift;
      });
  }

  /** Gives the makespan. A task that `isFree` marks may take another mode, in which it ends sooner. */
  decode(list: Int32Array, direction: number, isFree: Uint8Array | null): number {
    const { ends, duration, words, free, length, demand } = this;
    const { first, task, minLag } = this.arcs[direction];
    const { options } = this.choice;
    for (let w = 0; w < words; w++) free.fill(this.full[w], w * length, w * length + this.used);
    let makespan = 0;
    for (let k = 0; k < list.length; k++) {
      const t = list[k];
      let ready = 0;
      for (let arc = first[t], last = first[t + 1]; arc < last; arc++) {
        const lead = (ready - ends[task[arc]] - minLag[arc]) | 0;
        ready = (ready - (lead & (lead >> 31))) | 0;
      }
      const end =
        isFree !== null && isFree[t] === 1 ? this.endInBestMode(t, ready) : this.earliestEnd(options[t], ready);
      const option = options[t];
      for (let w = 0; w < words; w++) {
        const units = demand[option * words + w];
        for (let at = w * length + end - duration[option], stop = w * length + end; at < stop; at++) free[at] -= units;
      }
      ends[t] = end;
      if (end > makespan) makespan = end;
    }
    return (this.used = makespan);
  }

  /** The list that justifies the last schedule: a counting sort by falling end, in which ties turn round. */
  turn(list: Int32Array, turned: Int32Array): void {
    const { ends, tally, used } = this;
    tally.fill(0, 0, used + 2);
    for (let t = 0; t < list.length; t++) tally[ends[t]]++;
    for (let time = used - 1; time >= 0; time--) tally[time] += tally[time + 1];
    for (let k = 0; k < list.length; k++) turned[--tally[ends[list[k]]]] = list[k];
  }

  private earliestEnd(option: number, ready: number): number {
    const { words } = this;
    const duration = this.duration[option];
    if (words === 1) return this.firstFit(0, this.demand[option], ready, duration) + duration;
    let start = ready;
    for (let w = 0, agreed = 0; agreed < words; w = (w + 1) % words) {
      const units = this.demand[option * words + w];
      const fit = units === 0 ? start : this.firstFit(w, units, w * this.length + start, duration) - w * this.length;
      agreed = fit === start ? agreed + 1 : 1;
      start = fit;
    }
    return start + duration;
  }

  /** Tests a span from its end, so that one full tick rules out every start up to it. */
  private firstFit(word: number, units: number, from: number, duration: number): number {
    const { free } = this;
    const guards = this.guards[word];
    let start = from;
    for (let tested = from, at = from + duration - 1; at >= tested; at--) {
      if (((free[at] - units) & guards) === guards) continue;
      tested = start + duration;
      start = at + 1;
      at = start + duration;
    }
    return start;
  }

  private endInBestMode(t: number, ready: number): number {
    const { choice, duration } = this;
    const current = choice.options[t];
    let best = current;
    let end = this.earliestEnd(current, ready);
    for (let option = this.firstOption[t]; option < this.firstOption[t + 1]; option++) {
      if (option === current || ready + duration[option] > end || !choice.allows(t, option)) continue;
      const other = this.earliestEnd(option, ready);
      if (other > end || other + choice.burden[option] >= end + choice.burden[best]) continue;
      best = option;
      end = other;
    }
    if (best !== current) choice.take(t, best);
    return end;
  }
}
