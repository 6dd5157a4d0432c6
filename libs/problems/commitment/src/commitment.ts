import { sumOver } from '@nint/numerics';

/** Every limit on power holds to this many MW. */
export const MW_TOLERANCE = 1e-4;

/** A stretch of output above the minimum, at one marginal cost. */
export interface Segment {
  readonly width: number;
  readonly slope: number;
}

export interface Thermal {
  readonly name: string;
  readonly mustRun: boolean;
  readonly least: number;
  readonly most: number;
  /** For output above the minimum, from one period to the next. Reserve counts as a rise. */
  readonly rampUp: number;
  readonly rampDown: number;
  /** The most output and reserve together, in the first period of a run and in its last. */
  readonly startLimit: number;
  readonly stopLimit: number;
  readonly leastUp: number;
  readonly leastDown: number;
  /** Before period 0: whether it ran, its output, and for how long it had been on or off. */
  readonly wasOn: boolean;
  readonly powerBefore: number;
  readonly spellBefore: number;
  /** By ascending lag. A start costs the last whose lag its time offline has reached, or else the first. */
  readonly starts: readonly { readonly lag: number; readonly cost: number }[];
  /** The cost of a period at the minimum, and the rising slopes from there to the maximum. */
  readonly baseCost: number;
  readonly segments: readonly Segment[];
}

export interface Renewable {
  readonly name: string;
  readonly least: readonly number[];
  readonly most: readonly number[];
}

/** A unit commitment problem, checked. It is plain data. */
export interface Commitment {
  readonly name: string;
  readonly periods: number;
  readonly demand: readonly number[];
  readonly reserve: readonly number[];
  readonly thermals: readonly Thermal[];
  readonly renewables: readonly Renewable[];
}

/** What one unit does in each period. */
export interface UnitRun {
  readonly on: ArrayLike<number>;
  readonly power: ArrayLike<number>;
  readonly reserve: ArrayLike<number>;
}

/** A whole schedule, in the order of the problem's units. */
export interface Dispatch {
  readonly thermals: readonly UnitRun[];
  readonly renewables: readonly ArrayLike<number>[];
}

export function productionCost({ baseCost, segments }: Thermal, above: number): number {
  let cost = baseCost;
  let left = above;
  for (const { width, slope } of segments) {
    cost += slope * Math.min(Math.max(0, left), width);
    left -= width;
  }
  return cost;
}

export function startCost({ starts }: Thermal, offline: number): number {
  return (starts.findLast(({ lag }) => lag <= offline) ?? starts[0]).cost;
}

export function aboveBefore({ wasOn, powerBefore, least }: Thermal): number {
  return wasOn ? powerBefore - least : 0;
}

/** So many periods from the start, the unit stays as it was. */
export function heldPeriods(unit: Thermal): number {
  const cannotStop =
    unit.powerBefore > unit.stopLimit + MW_TOLERANCE || aboveBefore(unit) > unit.rampDown + MW_TOLERANCE;
  return unit.wasOn
    ? Math.max(Number(cannotStop), unit.leastUp - unit.spellBefore)
    : Math.max(0, unit.leastDown - unit.spellBefore);
}

export function renewableTotal({ renewables }: Commitment, side: 'least' | 'most', period: number): number {
  return sumOver(renewables, (unit) => unit[side][period]);
}
