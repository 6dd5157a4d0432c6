// Dantzig-Wolfe decomposition by unit, solved by column generation. The restricted master mixes each unit's known
// schedules under an augmented Lagrangian of demand and reserve, and pricing finds a unit's cheapest schedule at its
// multipliers.
import { range, sumOver } from '@nint/numerics';
import { type Column, RestrictedMaster, type PricedLimit, PricedRows } from '@nint/problems/column-generation';
import type { ScheduleContext, StageRecord, Work } from '@nint/problems/common';
import { type Commitment, productionCost, renewableTotal } from './commitment';
import { UnitPath, type UnitPlan } from './unit-path';

/** A missing MW costs this many times the dearest unit's average. */
const PENALTY_FACTOR = 1000;
/** The weight y: an imbalance of one average unit moves a price by this share of the usual price. */
const ROW_WEIGHT = 0.1;
const SWEEPS = 20;
/** A commitment this close to 0 or 1 is whole. */
const WHOLE = 2e-3;
/** A dive's step rounds this share of the fractional units, and then runs so many rounds. */
const ROUNDED_SHARE = 0.25;
const ROUNDS_IN_STEP = 4;
const MAX_STEPS = 30;
/** The share rises by its first value in so many steps. */
const STEPS_TO_DOUBLE = 5;
/** A dive holds this share of a mean unit as extra reserve, since it meets the rows only roughly. */
const FIRST_MARGIN = 0.02;
/** Units are rounded by falling size, each size times up to this, so that dives differ. */
const SIZE_NOISE = 2;
/** A commitment from the threshold up is rounded to on. It begins in this range, and each step lowers it by a factor. */
const FIRST_THRESHOLD = [0.3, 0.5] as const;
const THRESHOLD_DECAY = 0.88;
/** The weight z of a period that is rounded to off, as a multiple of what the unit's full output is usually worth. */
const ROUNDING_WEIGHT = 3;
/** One that is rounded to on weighs this many times more, so that on wins where the least times forbid both. */
const ON_PREFERENCE = 10;
const WEIGHT_GROWTH = 2.5;

function isFractional(on: number): boolean {
  return on > WHOLE && on < 1 - WHOLE;
}

/** The cost of one MW at which the units, in the order of their average costs, meet the mean demand. */
function usualPrice({ thermals, demand, periods }: Commitment): { usual: number; dearest: number } {
  const offers = thermals
    .filter(({ most }) => most > 0)
    .map((unit) => ({
      most: unit.most,
      price: Math.abs(productionCost(unit, unit.most - unit.least)) / unit.most,
      start: unit.starts[unit.starts.length - 1].cost / unit.most,
    }))
    .sort((a, b) => a.price - b.price);
  let left = sumOver(demand, (value) => value) / periods;
  const dearest = offers.reduce((most, { price, start }) => Math.max(most, price + start), 0) || 1;
  const marginal = offers.find(({ most, price }) => (left -= most) <= 0 && price > 0) ?? offers.at(-1);
  return { usual: marginal?.price || dearest, dearest };
}

/**
 * The relaxation of a commitment problem. Each unit holds a convex combination of its own legal schedules; demand and
 * reserve are in the objective under the weight y; and a weight z on each period that stays fractional rounds it.
 */
export class UnitRelaxation {
  /** By unit and period: its commitment in the relaxation. */
  readonly commitments: Float64Array[];
  private readonly mixture: RestrictedMaster<UnitPlan>;
  private readonly usualPrice: number;
  private readonly meanSize: number;
  private readonly firstWeight: number;
  private readonly allRows: Int32Array;
  /** By unit and period: the cost of being on that a rounding has added. */
  private readonly roundings: Float64Array[];
  private threshold: number = FIRST_THRESHOLD[1];
  private z = 0;
  private margin = 0;

  /** `first` has a legal plan for each unit. */
  constructor(
    private readonly problem: Commitment,
    private readonly paths: readonly UnitPath[],
    first: readonly UnitPlan[],
    private readonly context: ScheduleContext,
  ) {
    const { usual, dearest } = usualPrice(problem);
    const periods = range(0, problem.periods);
    const weight = PENALTY_FACTOR * dearest;
    // Renewable output is free, so it only widens what the thermal units may make.
    const demand = periods.map((t): PricedLimit[] => [
      { side: 'least', limit: Math.max(0, problem.demand[t] - renewableTotal(problem, 'most', t)), weight },
      { side: 'most', limit: problem.demand[t] - renewableTotal(problem, 'least', t), weight },
    ]);
    const reserve = periods.map((t): PricedLimit[] => [{ side: 'least', limit: problem.reserve[t], weight }]);
    this.meanSize = sumOver(problem.thermals, ({ most }) => most) / problem.thermals.length || 1;
    const multipliers = new Float64Array(2 * problem.periods).fill(-usual, 0, problem.periods);
    this.usualPrice = usual;
    this.firstWeight = (ROW_WEIGHT * usual) / this.meanSize;
    this.allRows = Int32Array.from(multipliers.keys());
    this.roundings = first.map(() => new Float64Array(problem.periods));
    this.commitments = first.map(({ on }) => Float64Array.from(on));
    const rows = new PricedRows([...demand, ...reserve], multipliers, this.firstWeight);
    this.mixture = new RestrictedMaster(
      rows,
      first.map((plan) => this.columnOf(plan)),
      context.clock,
    );
  }

  /** Works on the relaxation as it stands. */
  *settle(rounds: number): Work {
    for (let round = 0; round < rounds; round++) yield* this.round();
  }

  /**
   * Rounds the largest fractional units by a weight on each of their fractional periods, re-solves, and goes on until
   * every commitment is whole. It rounds up ever more readily, since one more unit on can only help a shortage.
   */
  *dive(): Work<Uint8Array[]> {
    const { thermals } = this.problem;
    this.setMargin(Math.max(this.margin, FIRST_MARGIN * this.meanSize));
    for (let step = 0; step < MAX_STEPS; step++) {
      const open = range(0, thermals.length).filter((unit) => this.commitments[unit].some(isFractional));
      if (open.length === 0) break;
      const sizes = thermals.map(({ most }) => most * this.context.random.between(1, SIZE_NOISE));
      const share = ROUNDED_SHARE * (1 + step / STEPS_TO_DOUBLE);
      for (const unit of open.sort((a, b) => sizes[b] - sizes[a]).slice(0, Math.ceil(share * open.length)))
        this.roundUnit(unit);
      this.threshold *= THRESHOLD_DECAY;
      yield* this.settle(ROUNDS_IN_STEP);
    }
    return this.paths.map((_, unit) => this.mixture.heaviest(unit).plan.on);
  }

  /** For commitments that were whole but could not be dispatched: a higher y and a margin of reserve bring more on. */
  *tighten(): Work {
    this.mixture.rows.weight *= WEIGHT_GROWTH;
    this.setMargin(WEIGHT_GROWTH * this.margin);
    yield* this.settle(2 * ROUNDS_IN_STEP);
  }

  /** Takes back every rounding. */
  release(): void {
    for (const weights of this.roundings) weights.fill(0);
    this.mixture.rows.weight = this.firstWeight;
    this.threshold = this.context.random.between(...FIRST_THRESHOLD);
    this.z = 0;
    this.setMargin(0);
  }

  private setMargin(margin: number): void {
    const { periods } = this.problem;
    for (const t of range(0, periods)) this.mixture.rows.move(periods + t, this.margin - margin);
    this.margin = margin;
  }

  private roundUnit(unit: number): void {
    const weights = this.roundings[unit];
    const z = ROUNDING_WEIGHT * this.usualPrice * this.problem.thermals[unit].most;
    this.commitments[unit].forEach((on, t) => {
      // A period that is fractional in spite of its weight is needed, and stays on.
      if (isFractional(on))
        weights[t] = on >= this.threshold || weights[t] !== 0 ? -ON_PREFERENCE * Math.max(z, Math.abs(weights[t])) : z;
      this.z = Math.max(this.z, Math.abs(weights[t]));
    });
  }

  /** The Lagrangian bound at the present prices, before a dive; −∞ unless every unit's path is exact. */
  bound(): number {
    const { mixture, paths } = this;
    if (!paths.every(({ isExact }) => isExact)) return -Infinity;
    const onCost = new Float64Array(this.problem.periods);
    const { price } = mixture.rows;
    return (
      mixture.rows.boundAt(price) +
      sumOver(paths, (path) => mixture.pricedCost(this.columnOf(path.cheapest(price, onCost) as UnitPlan)))
    );
  }

  private *round(): Work {
    const { mixture, context } = this;
    for (const unit of context.random.shuffle(Int32Array.from(this.paths.keys()))) this.price(unit);
    yield 'worked';
    mixture.sweep(SWEEPS);
    mixture.prune();
    this.commitments.forEach((commitment, unit) => {
      commitment.fill(0);
      for (const { plan, share } of mixture.blocks[unit])
        for (let t = 0; t < commitment.length; t++) commitment[t] += share * plan.on[t];
    });
    context.record(() => this.stage());
    yield 'worked';
  }

  private price(unit: number): void {
    const { mixture, paths } = this;
    const onCost = this.roundings[unit];
    const column = this.columnOf(paths[unit].cheapest(mixture.rows.price, onCost) as UnitPlan);
    for (const other of [...mixture.blocks[unit], column]) {
      other.bias = 0;
      for (let t = 0; t < onCost.length; t++) other.bias += onCost[t] * other.plan.on[t];
    }
    const least = mixture.leastPricedCost(unit);
    if (mixture.pricedCost(column) < least - 1e-9 * Math.abs(least)) mixture.add(unit, column);
    this.context.clock.spend(paths[unit].work);
  }

  private columnOf(plan: UnitPlan): Column<UnitPlan> {
    return { plan, rows: this.allRows, amounts: plan.amounts, cost: plan.cost, bias: 0, share: 0 };
  }

  private fractionality(): number {
    return this.commitments.reduce(
      (most, unit) => unit.reduce((more, on) => Math.max(more, Math.min(on, 1 - on)), most),
      0,
    );
  }

  private stage(): StageRecord {
    const { rows } = this.mixture;
    return {
      y: rows.weight,
      z: this.z,
      value: this.mixture.ownCost(),
      violation: rows.largestResidual(),
      fractionality: this.fractionality(),
    };
  }
}
