// The modes of a project, and what they spend. To keep the budgets is a multiple-choice knapsack problem of its own, so
// the modes are repaired before a list is decoded.
import { type Random, sumOver } from '@nint/numerics';
import { networkOf } from '../network';
import type { Shop } from '../shop';
import { timingOf } from '../timing';

/** A step of the repair takes the best of so many random changes. */
const SAMPLES = 12;
/** Beside its part of the resources, a tick of duration lengthens paths, and counts this much for that. */
const PATH_BURDEN = 0.1;
/** First modes are annealed at this temperature, with the excess under each of these weights in turn. */
const TEMPERATURE = 0.1;
const EXCESS_WEIGHTS = [0.05, 0.2, 1];

export class ModeChoice {
  /** The option of each task. */
  readonly options: Int32Array;
  /** The tasks that have a choice. */
  readonly flexible: Int32Array;
  /** For each option, about how much it adds to the makespan: its part of the resources, for its duration. */
  readonly burden: Float64Array;
  private readonly firstOption: Int32Array;
  private readonly allowed: readonly (readonly number[])[];
  private readonly isAllowed: Uint8Array;
  /** What each option spends of each budget, and what is left of each. */
  private readonly spends: Float64Array;
  private readonly left: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly random: Random,
    tick: number,
  ) {
    const { tasks, budgets, resources } = shop;
    const modes = tasks.flatMap((task) => task.modes);
    this.firstOption = timingOf(shop).firstOption;
    this.allowed = networkOf(shop).modes;
    this.options = this.firstOption.slice(0, -1);
    this.flexible = Int32Array.from(tasks.keys()).filter((t) => this.allowed[t].length > 1);
    this.isAllowed = new Uint8Array(modes.length);
    this.allowed.forEach((list, t) => list.forEach((mode) => (this.isAllowed[this.firstOption[t] + mode] = 1)));
    this.left = new Float64Array(budgets.length);
    this.spends = new Float64Array(modes.length * budgets.length);
    modes.forEach(({ spends }, option) => {
      for (const { of, units } of spends) this.spends[option * budgets.length + of] = units;
    });
    this.burden = Float64Array.from(modes, ({ duration, holds }) => {
      const part = sumOver(holds, ({ of, units }) => units / resources[of].capacity) / Math.max(1, resources.length);
      return (duration / tick) * (part + PATH_BURDEN);
    });
  }

  /** Random modes of a low burden that keep the budgets, if the repair finds any. */
  drawLight(): Int32Array {
    const { options, flexible } = this;
    for (let t = 0; t < options.length; t++) options[t] = this.drawOption(t);
    this.recount();
    for (const weight of EXCESS_WEIGHTS) this.lighten(2 * flexible.length, TEMPERATURE, weight);
    this.repair(options.length);
    return options;
  }

  /** Counts the budgets anew, after `options` was written. */
  recount(): void {
    const { left, spends, options } = this;
    for (let b = 0; b < left.length; b++) {
      let rest = this.shop.budgets[b].limit;
      for (let t = 0; t < options.length; t++) rest -= spends[options[t] * left.length + b];
      left[b] = rest;
    }
  }

  /** By how much the budgets are overspent in all. */
  excess(): number {
    let total = 0;
    for (let b = 0; b < this.left.length; b++) total += Math.max(0, -this.left[b]);
    return total;
  }

  allows(t: number, option: number): boolean {
    return this.isAllowed[option] === 1 && this.addedExcess(t, option) <= 0;
  }

  take(t: number, option: number): void {
    const { left, spends } = this;
    const [from, to] = [this.options[t] * left.length, option * left.length];
    for (let b = 0; b < left.length; b++) left[b] += spends[from + b] - spends[to + b];
    this.options[t] = option;
  }

  drawOption(t: number): number {
    return this.firstOption[t] + this.random.pick(this.allowed[t]);
  }

  /** Changes modes until the budgets hold, each time where that adds the least burden for the excess that it removes. */
  repair(steps: number): void {
    const { flexible, random, burden, options } = this;
    for (let step = 0; step < steps && flexible.length > 0 && this.excess() > 0; step++) {
      let [least, task, chosen] = [Infinity, -1, 0];
      for (let k = 0; k < SAMPLES; k++) {
        const t = random.pick(flexible);
        const option = this.drawOption(t);
        const added = this.addedExcess(t, option);
        if (added > 0 || option === options[t]) continue;
        // A change that only moves the excess between budgets is the last resort.
        const price = added < 0 ? (burden[option] - burden[options[t]]) / -added : Number.MAX_VALUE;
        if (price < least) [least, task, chosen] = [price, t, option];
      }
      if (task >= 0) this.take(task, chosen);
    }
  }

  /** Anneals the total burden, with the excess under a weight. */
  lighten(steps: number, temperature: number, excessWeight: number): void {
    const { flexible, random, burden, options } = this;
    for (let step = 0; step < steps && flexible.length > 0; step++) {
      const t = random.pick(flexible);
      const option = this.drawOption(t);
      const rise = burden[option] - burden[options[t]] + excessWeight * this.addedExcess(t, option);
      if (rise <= 0 || rise < -temperature * Math.log(1 - random.next())) this.take(t, option);
    }
  }

  private addedExcess(t: number, option: number): number {
    const { left, spends } = this;
    const [from, to] = [this.options[t] * left.length, option * left.length];
    let added = 0;
    for (let b = 0; b < left.length; b++)
      added += Math.max(0, spends[to + b] - spends[from + b] - left[b]) - Math.max(0, -left[b]);
    return added;
  }
}
