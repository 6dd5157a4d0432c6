// Time-table propagation of a resource with a capacity. A task surely runs from its latest start to its earliest end;
// no other task may cover a moment at which those parts leave too little. Each step is explained at one moment (Schutt,
// Feydy, Stuckey and Wallace 2011).
import type { Inference, Propagator } from '@nint/learning';
import type { Use } from './interval';

export class TimeTable implements Propagator {
  /** The uses, the largest first, so that reasons are short. */
  private readonly uses: readonly Use[];
  /** By use: its compulsory part, and its units. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly units: Int32Array;
  /** The profile: `heights[k]` units are taken from `times[k]` up to `times[k + 1]`. */
  private readonly times: Int32Array;
  private readonly heights: Float64Array;
  private steps = 0;

  constructor(
    uses: readonly Use[],
    private readonly capacity: number,
    mostUnits: (use: Use) => number,
  ) {
    this.uses = uses.toSorted((a, b) => mostUnits(b) - mostUnits(a));
    [this.from, this.to, this.units] = [0, 1, 2].map(() => new Int32Array(uses.length));
    this.times = new Int32Array(2 * uses.length + 1);
    this.heights = new Float64Array(2 * uses.length + 1);
  }

  propagate(inference: Inference): boolean {
    const { uses, capacity, units, heights, times } = this;
    this.buildProfile(inference);
    let peak = 0;
    for (let k = 0; k < this.steps; k++) {
      peak = Math.max(peak, heights[k]);
      if (peak <= capacity) continue;
      this.explainLoad(inference, (times[k] + times[k + 1]) >> 1, -1, capacity);
      return inference.fail();
    }
    for (let u = 0; u < uses.length; u++) {
      if (units[u] === 0 || units[u] + peak <= capacity || inference.lowerOf(uses[u].start) === this.from[u]) continue;
      if (!this.pushLater(inference, u) || !this.pushEarlier(inference, u)) return false;
    }
    return true;
  }

  private buildProfile(inference: Inference): void {
    const { uses, from, to, units, heights } = this;
    this.steps = 0;
    for (let u = 0; u < uses.length; u++) {
      const use = uses[u];
      from[u] = 0 - inference.lowerOf(use.start ^ 1);
      to[u] = inference.lowerOf(use.end) + use.offset;
      units[u] = inference.lowerOf(use.units);
      if (units[u] === 0 || from[u] >= to[u]) continue;
      this.addStep(from[u], units[u]);
      this.addStep(to[u], -units[u]);
    }
    for (let k = 1; k < this.steps; k++) heights[k] += heights[k - 1];
    inference.spend(12 * uses.length + 20 * this.steps);
  }

  private addStep(time: number, rise: number): void {
    const { times, heights } = this;
    const at = this.stepsBefore(time);
    if (at < this.steps && times[at] === time) return void (heights[at] += rise);
    for (let k = this.steps++; k > at; k--) {
      times[k] = times[k - 1];
      heights[k] = heights[k - 1];
    }
    times[at] = time;
    heights[at] = rise;
  }

  private stepsBefore(time: number): number {
    let low = 0;
    for (let high = this.steps; low < high;) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private isFull(step: number, u: number): boolean {
    const time = this.times[step];
    return this.heights[step] + this.units[u] > this.capacity && (time < this.from[u] || time >= this.to[u]);
  }

  /** A task that ends after a full moment must also start after it. */
  private pushLater(inference: Inference, u: number): boolean {
    const { times } = this;
    const { start, end, offset, units } = this.uses[u];
    for (
      let k = Math.max(0, this.stepsBefore(inference.lowerOf(start) + 1) - 1);
      k + 1 < this.steps && times[k] < inference.lowerOf(end) + offset;
      k++
    ) {
      while (this.isFull(k, u)) {
        const time = Math.min(times[k + 1], inference.lowerOf(end) + offset) - 1;
        if (time < inference.lowerOf(start)) break;
        this.explainLoad(inference, time, u, this.capacity - this.units[u]);
        inference.because(end, time + 1 - offset);
        inference.because(units, this.units[u]);
        if (!inference.imply(start, time + 1)) return false;
      }
    }
    return true;
  }

  /** A task that starts by a full moment must also end by it. */
  private pushEarlier(inference: Inference, u: number): boolean {
    const { times } = this;
    const { start, end, offset, units } = this.uses[u];
    for (
      let k = Math.min(this.steps - 1, this.stepsBefore(offset - inference.lowerOf(end ^ 1))) - 1;
      k >= 0 && times[k + 1] > -inference.lowerOf(start ^ 1);
      k--
    ) {
      while (this.isFull(k, u)) {
        const time = Math.max(times[k], 0 - inference.lowerOf(start ^ 1));
        if (time >= offset - inference.lowerOf(end ^ 1)) break;
        this.explainLoad(inference, time, u, this.capacity - this.units[u]);
        inference.because(start ^ 1, 0 - time);
        inference.because(units, this.units[u]);
        if (!inference.imply(end ^ 1, offset - time)) return false;
      }
    }
    return true;
  }

  /** Names tasks that surely run at a moment, until they hold more than `room`. */
  private explainLoad(inference: Inference, time: number, except: number, room: number): void {
    const { uses, from, to, units } = this;
    inference.spend(uses.length);
    for (let u = 0, left = room; u < uses.length && left >= 0; u++) {
      if (from[u] > time || to[u] <= time || units[u] === 0 || u === except) continue;
      inference.because(uses[u].start ^ 1, 0 - time);
      inference.because(uses[u].end, time + 1 - uses[u].offset);
      inference.because(uses[u].units, units[u]);
      left -= units[u];
    }
  }
}
