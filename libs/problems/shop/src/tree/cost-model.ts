// The objective of a shop in the learning solver, as a sum with whole coefficients.
import { atMost, type LimitedSum, negation, variableOf } from '@nint/learning';
import { sumOver } from '@nint/numerics';
import { NEVER } from '../shop';
import type { TaskModel } from './task-model';

/** These make whole numbers of decimal weights, and of weights by the hour. */
const SCALES = [1, 10, 60, 100, 600, 6000, 60_000, 600_000];
/** The solver's limits on a coefficient and on a sum, with a margin. */
const MAX_COEFFICIENT = 2 ** 29;
const MAX_SUM = 2 ** 50;
const ROUNDING = 1e-9;

/** The views that cost, each with its weight. */
function termsOf(model: TaskModel, setupViews: readonly number[]): Map<number, number> {
  const { shop, solver, arcs, intervals } = model;
  const { weights, jobs, tasks, horizon } = shop;
  const terms = new Map<number, number>();
  const charge = (view: number, weight: number): void =>
    void (weight > 0 && terms.set(view, (terms.get(view) ?? 0) + weight));
  const isSink = new Uint8Array(tasks.length).fill(1);
  for (const { before, after } of shop.precedences) if (tasks[before].job === tasks[after].job) isSink[before] = 0;
  const sinks = jobs.map((): number[] => []);
  tasks.forEach(({ job }, t) => isSink[t] && sinks[job].push(t));
  /** The time by which the last of some tasks ends after a moment. */
  const excess = (last: readonly number[], moment: number): number => {
    const view = model.amount(Math.max(0, horizon - moment));
    for (const t of last) arcs.add(intervals[t].end, view, intervals[t].offset - moment);
    return view;
  };
  if (weights.makespan > 0) charge(excess(sinks.flat(), 0), weights.makespan);
  jobs.forEach(({ release, due, priority }, j) => {
    if (weights.flowTime > 0) charge(excess(sinks[j], release), weights.flowTime * priority);
    if (due >= NEVER || weights.tardiness + weights.lateJobs === 0) return;
    const [tardiness, isLate] = [excess(sinks[j], due), model.amount(1)];
    solver.addClause([[isLate, 1], atMost(variableOf(tardiness), 0)]);
    charge(tardiness, weights.tardiness * priority);
    charge(isLate, weights.lateJobs * priority);
  });
  for (const view of setupViews) charge(view, weights.setupTime);
  tasks.forEach(({ modes, published }, t) => {
    for (const mode of model.modes[t]) charge(model.isChosen(t, mode)[0], weights.modeCost * modes[mode].cost);
    if (!published || weights.change === 0) return;
    const isChanged = model.choice(
      (placement) => placement.starts[t] !== published.start || placement.modes[t] !== published.mode,
    );
    const { start } = intervals[t];
    for (const stays of [
      model.isChosen(t, published.mode),
      [start, published.start] as const,
      negation([start, published.start + 1]),
    ])
      solver.addClause([isChanged, stays]);
    charge(isChanged[0], weights.change);
  });
  return terms;
}

/** Weights that no scale makes whole are rounded down, so the sum never overstates a cost and its bounds stay true. */
export class CostModel {
  private readonly sum: LimitedSum;
  private readonly scale: number;
  /** The greatest value that the sum may still take. */
  private limit = Infinity;

  constructor(model: TaskModel, setupViews: readonly number[]) {
    const terms = [...termsOf(model, setupViews)];
    const weights = terms.map(([, weight]) => weight);
    const most = sumOver(terms, ([view, weight]) => weight * Math.max(1, Math.abs(model.solver.rootLowerOf(view ^ 1))));
    const largest = Math.min(MAX_SUM / most, MAX_COEFFICIENT / weights.reduce((a, b) => Math.max(a, b), 0));
    const isWhole = (scale: number): boolean =>
      weights.every(
        (weight) => Math.abs(weight * scale - Math.round(weight * scale)) <= ROUNDING * Math.min(1, weight * scale),
      );
    this.scale = SCALES.find((scale) => scale <= largest && isWhole(scale)) ?? 2 ** Math.floor(Math.log2(largest));
    this.sum = model.solver.addLimitedSum(
      terms.map(([view]) => variableOf(view)),
      weights.map((weight) => Math.floor(weight * this.scale + ROUNDING)),
    );
  }

  /** Leaves only schedules that cost less than this, or with `orEqual` no more. */
  requireBelow(cost: number, orEqual = false): void {
    const value = cost * this.scale;
    // A cost is a sum of rounded products, so it may lie a little beside its whole value.
    const whole =
      Math.abs(value - Math.round(value)) <= Math.min(0.01, ROUNDING * (1 + value)) ? Math.round(value) : value;
    this.lowerLimit(orEqual ? Math.floor(whole) : Math.ceil(whole) - 1);
  }

  /** After a solution: leaves only those whose sum is less. */
  requireBetter(): void {
    this.lowerLimit(this.sum.least() - 1);
  }

  /** At the root, or once the solver has found that nothing is left: no schedule costs less. */
  bound(isExhausted: boolean): number {
    return Math.min(this.limit + 1, isExhausted ? Infinity : this.sum.least()) / this.scale;
  }

  private lowerLimit(limit: number): void {
    if (limit < this.limit) this.sum.limit((this.limit = limit));
  }
}
