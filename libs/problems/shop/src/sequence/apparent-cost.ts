// The dispatching rule "apparent tardiness cost with setups" (Vepsalainen and Morton 1987; Lee, Bhaskaran and Pinedo 1997):
//   urgency = (priority / work) · exp(−slack / (k₁ · mean duration)) · exp(−setup / (k₂ · mean setup)).
// The search tunes its parameters to the shop at hand.
import { lowest, type Random, sumOver } from '@nint/numerics';
import { networkOf } from '../network';
import { ModeChoice } from '../project/mode-choice';
import { NEVER, type Shop } from '../shop';
import { timingOf } from '../timing';
import type { DispatchRule } from './dispatcher';

export interface CostParameters {
  /** k₁ and k₂. */
  readonly lookAhead: number;
  readonly setupScale: number;
  /** The time that is allowed for each tick of the work that follows a task. */
  readonly leadTime: number;
  /** The powers of the task's duration, and of its job's remaining work, in "work". */
  readonly taskPower: number;
  readonly jobPower: number;
  /** How much slower than its fastest a task's mode may be. */
  readonly slowness: number;
  /** As in `DispatchRule`. */
  readonly patience: number;
}

export const USUAL_PARAMETERS: CostParameters = {
  lookAhead: 4,
  setupScale: 0.5,
  leadTime: 2,
  taskPower: 0.5,
  jobPower: 0.5,
  slowness: 0.5,
  patience: 1.5,
};

/** Some of the parameters, each times a random factor. */
export function varied(parameters: CostParameters, random: Random): CostParameters {
  const reach = random.scaleBetween(1.2, 4);
  const vary = (value: number): number => (random.next() < 0.5 ? value * random.scaleBetween(1 / reach, reach) : value);
  return Object.fromEntries(Object.entries(parameters).map(([key, value]) => [key, vary(value)])) as Record<
    keyof CostParameters,
    number
  >;
}

/** What the rule knows of a shop, whatever its parameters. */
export class ApparentCost {
  readonly meanDuration: number;
  private readonly meanSetup: number;
  /** The options of each task, the fastest first. Where there are budgets, one that keeps them. */
  private readonly options: number[][];
  /** The longest path of work that follows each task. */
  private readonly tails: Float64Array;

  constructor(
    private readonly shop: Shop,
    random: Random,
  ) {
    const { modes, order, successors } = networkOf(shop);
    const { firstOption, duration } = timingOf(shop);
    this.options = modes.map((list, t) =>
      list.map((mode) => firstOption[t] + mode).sort((a, b) => duration[a] - duration[b]),
    );
    if (shop.budgets.length > 0)
      this.options = Array.from(new ModeChoice(shop, random, 1).drawLight(), (option) => [option]);
    this.meanDuration = Math.max(1, sumOver(this.options, ([option]) => duration[option]) / order.length);
    const setups = shop.setups.map((table) => sumOver(table, (time) => time) / table.length);
    this.meanSetup = Math.max(1, sumOver(setups, (time) => time) / Math.max(1, setups.length));
    this.tails = new Float64Array(order.length);
    for (const t of order.toReversed()) {
      for (const s of successors.task.subarray(successors.first[t], successors.first[t + 1]))
        this.tails[t] = Math.max(this.tails[t], this.tails[s] + duration[this.options[s][0]]);
    }
  }

  rule({ lookAhead, setupScale, leadTime, taskPower, jobPower, slowness, patience }: CostParameters): DispatchRule {
    const { tasks, jobs, weights } = this.shop;
    const { duration } = timingOf(this.shop);
    const { tails, meanDuration, meanSetup } = this;
    const dues = this.dueTimes(leadTime);
    const options = this.options.map((list) =>
      list.length === 1 ? list : list.filter((option) => duration[option] <= (1 + slowness) * duration[list[0]]),
    );
    const worth = new Float64Array(duration.length);
    // For the makespan alone, the job with the most work left is the urgent one.
    const sign = weights.tardiness + weights.lateJobs + weights.flowTime > 0 ? 1 : -4;
    options.forEach((list, t) => {
      const priority = Math.log(jobs[tasks[t].job].priority + Number.EPSILON);
      for (const option of list)
        worth[option] =
          priority -
          taskPower * Math.log(1 + duration[option]) -
          sign * jobPower * Math.log(1 + duration[option] + tails[t]);
    });
    return {
      patience,
      optionsOf: (t) => options[t],
      rank: (t) => dues[t] - lookAhead * meanDuration * worth[options[t][0]],
      urgency: (t, option, now, setup) =>
        worth[option] -
        Math.max(0, dues[t] - duration[option] - now) / (lookAhead * meanDuration) -
        setup / (setupScale * meanSetup),
    };
  }

  /** When each task should end, for its job and all that follow it to be on time. */
  private dueTimes(leadTime: number): Float64Array {
    const { tasks, jobs, weights } = this.shop;
    const { order, successors, latestStart } = networkOf(this.shop);
    const { duration } = timingOf(this.shop);
    const counts = weights.tardiness + weights.lateJobs > 0;
    const dates = jobs.map(({ due, deadline }) => Math.min(counts ? due : NEVER, deadline));
    // A job without a date is as urgent as the last that has one.
    const latest =
      lowest(
        dates.filter((date) => date < NEVER),
        (date) => -date,
      ) ?? 0;
    const dues = Float64Array.from(tasks, ({ job }, t) => Math.min(dates[job], latest, latestStart[t]));
    for (const t of order.toReversed()) {
      for (let arc = successors.first[t]; arc < successors.first[t + 1]; arc++) {
        const s = successors.task[arc];
        dues[t] = Math.min(dues[t], dues[s] - leadTime * duration[this.options[s][0]] - successors.minLag[arc]);
      }
    }
    return dues;
  }
}
