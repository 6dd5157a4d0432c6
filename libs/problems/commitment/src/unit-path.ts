// The single-unit commitment problem by dynamic programming: minimise a unit's own cost plus the priced cost of its
// output and reserve, within its ramp limits and its minimum up and down times.
import { aboveBefore, heldPeriods, productionCost, startCost, type Thermal } from './commitment';

/** A unit with more levels than this is searched on these alone, and then proves no bound. */
const MAX_LEVELS = 60;
/** Outputs that differ by less are one level. */
const SAME_LEVEL = 1e-7;
/** In a trail: the period before was off, or lies before period 0. */
const FROM_OFF = -1;
const FROM_BEFORE = -2;

/** What one unit does, and its true cost. */
export interface UnitPlan {
  readonly on: Uint8Array;
  /** Each period's output, and then each period's reserve. */
  readonly amounts: Float64Array;
  readonly cost: number;
}

/**
 * The outputs above the minimum that a cheapest schedule can have. Its constraints are differences, so at a vertex
 * each output is a kink or a limit, plus or minus some whole ramps.
 */
function levelsOf(unit: Thermal): { levels: number[]; isComplete: boolean } {
  const span = unit.most - unit.least;
  const levels: number[] = [];
  const add = (level: number): void => {
    const isNew =
      level > -SAME_LEVEL && level < span + SAME_LEVEL && levels.every((other) => Math.abs(other - level) > SAME_LEVEL);
    if (isNew) levels.push(Math.min(span, Math.max(0, level)));
  };
  let kink = 0;
  [0, span, aboveBefore(unit), unit.startLimit - unit.least, unit.stopLimit - unit.least].forEach(add);
  for (const { width } of unit.segments) add((kink += width));
  // Whole ramps from the ends come first, so that even an incomplete set lets the unit cross its range.
  const step = Math.max(Math.min(unit.rampUp, unit.rampDown), span / (2 * MAX_LEVELS));
  for (let k = 1; k * step < span; k++) add(k * step);
  let closed = 0;
  for (; closed < levels.length && levels.length <= MAX_LEVELS; closed++) {
    for (const ramp of [unit.rampUp, unit.rampDown]) [levels[closed] - ramp, levels[closed] + ramp].forEach(add);
  }
  return {
    isComplete: closed === levels.length && step <= Math.min(unit.rampUp, unit.rampDown),
    levels: levels.sort((a, b) => a - b),
  };
}

/** One unit's cheapest schedule under prices: a shortest path over its time on and its level of output. */
export class UnitPath {
  /** Whether the cheapest path is the cheapest schedule. */
  readonly isExact: boolean;
  /** The counted operations of one search. */
  readonly work: number;
  private readonly levels: number[];
  private readonly levelCost: number[];
  /** Time on is counted up to here, from where the unit may stop. */
  private readonly ages: number;
  private readonly startCosts: Float64Array;
  /** By period, age and level: the least cost of being on there and going on, and the state before. */
  private readonly value: Float64Array;
  private readonly trail: Int32Array;
  /** By period: the least cost of a run that ends just before it, that run's last level, and the state before that. */
  private readonly stopValue: Float64Array;
  private readonly stopLevel: Int32Array;
  private readonly stopTrail: Int32Array;
  /** By period: the first off period before a start there; −1 where the unit has been off all along. */
  private readonly offSince: Int32Array;

  constructor(
    private readonly unit: Thermal,
    private readonly periods: number,
  ) {
    ({ levels: this.levels, isComplete: this.isExact } = levelsOf(unit));
    this.levelCost = this.levels.map((level) => productionCost(unit, level));
    this.ages = unit.mustRun ? 1 : Math.max(1, Math.min(unit.leastUp, periods + 1));
    this.startCosts = Float64Array.from({ length: periods }, (_, offline) => startCost(unit, offline));
    this.value = new Float64Array(periods * this.ages * this.levels.length);
    this.trail = new Int32Array(this.value.length);
    this.stopValue = new Float64Array(periods + 1);
    [this.stopLevel, this.stopTrail, this.offSince] = [0, 1, 2].map(() => new Int32Array(periods + 1));
    this.work = 8 * this.value.length * this.levels.length + 2 * periods * periods;
  }

  /**
   * `prices` has the price of each period's output, and then of each period's reserve, which is never above zero.
   * `onCost` is charged for each period on, and is infinite where the unit must be off. Null if no schedule is legal.
   */
  cheapest(prices: Float64Array, onCost: Float64Array): UnitPlan | null {
    const { unit, periods, levels, ages, value, stopValue } = this;
    const held = heldPeriods(unit);
    const width = ages * levels.length;
    value.fill(Infinity);
    stopValue.fill(Infinity);
    if (unit.wasOn && held === 0 && !unit.mustRun) stopValue[0] = 0;
    for (let t = 0; t < periods; t++) {
      this.enter(prices, onCost[t], t, this.startValue(t, held), 0, 0, FROM_OFF);
      // The run that was under way counts as old enough, and `held` keeps it on instead.
      if (t === 0 && unit.wasOn) this.enter(prices, onCost[t], t, 0, aboveBefore(unit), ages - 1, FROM_BEFORE);
      for (let state = 0; state < width && t > 0; state++) {
        const age = (state / levels.length) | 0;
        this.enter(
          prices,
          onCost[t],
          t,
          value[(t - 1) * width + state],
          levels[state - age * levels.length],
          Math.min(age + 1, ages - 1),
          state,
        );
      }
      if (unit.mustRun || (unit.wasOn && t + 1 < held)) stopValue[t + 1] = Infinity;
    }
    return this.bestPlan();
  }

  /** The least cost up to a start in a period, with the start. */
  private startValue(t: number, held: number): number {
    const { unit, stopValue, startCosts } = this;
    let least = !unit.wasOn && t >= held && !(unit.mustRun && t > 0) ? startCost(unit, t + unit.spellBefore) : Infinity;
    this.offSince[t] = -1;
    for (let stop = t - Math.max(1, unit.leastDown); stop >= 0; stop--) {
      if (stopValue[stop] + startCosts[t - stop] >= least) continue;
      least = stopValue[stop] + startCosts[t - stop];
      this.offSince[t] = stop;
    }
    return least;
  }

  /** The most output above the minimum and reserve together. */
  private room(before: number, isStart: boolean, isLast: boolean): number {
    const { most, least, rampUp, startLimit, stopLimit } = this.unit;
    return Math.min(Math.min(most, isStart ? startLimit : most, isLast ? stopLimit : most) - least, before + rampUp);
  }

  /** Tries each level of a period, from one state before it; both to go on and to stop after it. */
  private enter(
    prices: Float64Array,
    onCost: number,
    t: number,
    sofar: number,
    before: number,
    age: number,
    origin: number,
  ): void {
    if (sofar === Infinity) return;
    const { unit, levels, levelCost, value, stopValue } = this;
    const energy = prices[t];
    const reserve = prices[this.periods + t];
    const room = this.room(before, origin === FROM_OFF, false);
    const lastRoom = age === this.ages - 1 ? this.room(before, origin === FROM_OFF, true) : -Infinity;
    const first = (t * this.ages + age) * levels.length;
    for (let k = 0; k < levels.length && levels[k] <= room + SAME_LEVEL; k++) {
      const level = levels[k];
      if (before - level > unit.rampDown + SAME_LEVEL) continue;
      const cost = sofar + onCost + levelCost[k] + energy * (unit.least + level) - reserve * level;
      if (cost + reserve * room < value[first + k]) {
        value[first + k] = cost + reserve * room;
        this.trail[first + k] = origin;
      }
      if (
        level <= lastRoom + SAME_LEVEL &&
        level <= unit.rampDown + SAME_LEVEL &&
        cost + reserve * lastRoom < stopValue[t + 1]
      ) {
        stopValue[t + 1] = cost + reserve * lastRoom;
        this.stopLevel[t + 1] = k;
        this.stopTrail[t + 1] = origin;
      }
    }
  }

  private bestPlan(): UnitPlan | null {
    const { unit, periods, levels, value, stopValue, trail } = this;
    const width = this.ages * levels.length;
    // The end of the last run: the period after it, its level, and the state before. No run at all is −1.
    let [least, end, level, origin] = [unit.wasOn || unit.mustRun ? Infinity : 0, -1, 0, FROM_OFF];
    for (let t = 0; t < periods; t++)
      if (stopValue[t] < least) [least, end, level, origin] = [stopValue[t], t, this.stopLevel[t], this.stopTrail[t]];
    for (let state = 0, at = (periods - 1) * width; state < width; state++, at++) {
      if (value[at] < least) [least, end, level, origin] = [value[at], periods, state % levels.length, trail[at]];
    }
    if (least === Infinity) return null;
    const on = new Uint8Array(periods);
    const amounts = new Float64Array(2 * periods);
    let cost = 0;
    for (let t = end - 1; t >= 0; t--) {
      const before = origin >= 0 ? levels[origin % levels.length] : origin === FROM_BEFORE ? aboveBefore(unit) : 0;
      on[t] = 1;
      amounts[t] = unit.least + levels[level];
      amounts[periods + t] = Math.max(
        0,
        this.room(before, origin === FROM_OFF, t + 1 < periods && on[t + 1] === 0) - levels[level],
      );
      cost += this.levelCost[level];
      if (origin >= 0) {
        level = origin % levels.length;
        origin = trail[(t - 1) * width + origin];
      } else if (origin === FROM_OFF) {
        const stop = this.offSince[t];
        cost += startCost(unit, stop < 0 ? t + unit.spellBefore : t - stop);
        [t, level, origin] = stop < 0 ? [0, 0, FROM_OFF] : [stop, this.stopLevel[stop], this.stopTrail[stop]];
      }
    }
    return { on, amounts, cost };
  }
}
