import { isRecord, type JsonPath } from '@nint/formats';
import { checkLimit, currentLimits, pastLimit } from '@nint/model';
import { lowest, range } from '@nint/numerics';
import { type Faults, type JsonDocument, type RawRow, rowOfJson, rowsOfJson, shown } from '@nint/tables';
import {
  type Commitment,
  MW_TOLERANCE,
  productionCost,
  type Renewable,
  type Segment,
  type Thermal,
} from './commitment';

const TOP_KEYS = ['formatVersion', 'time_periods', 'demand', 'reserves', 'thermal_generators', 'renewable_generators'];
const RENEWABLE_KEYS = ['name', 'power_output_minimum', 'power_output_maximum'];
// prettier-ignore
const THERMAL_KEYS = [
  ...RENEWABLE_KEYS, 'must_run', 'ramp_up_limit', 'ramp_down_limit', 'ramp_startup_limit', 'ramp_shutdown_limit',
  'time_up_minimum', 'time_down_minimum', 'unit_on_t0', 'power_output_t0', 'time_up_t0', 'time_down_t0',
  'startup', 'piecewise_production',
];
const LARGEST_NUMBER = 1e12;
/** A cost curve may lie this far below its convex envelope, relative, through the rounding of its points. */
const CONVEXITY_TOLERANCE = 1e-4;

type Kind = 'amount' | 'count' | 'cost';
const EXPECTED: Record<Kind, string> = { amount: 'a number from 0', count: 'a whole number from 0', cost: 'a number' };

/** Reads the numbers of a JSON document. One that is wrong is noted with its place, and read as NaN. */
export class NumberReader {
  constructor(
    readonly document: JsonDocument,
    readonly faults: Faults,
  ) {}

  refuse(place: () => string, cause: string): number {
    this.faults.add(() => `${place()}: ${cause}`);
    return NaN;
  }

  number(row: RawRow, key: string, kind: Kind = 'amount'): number {
    return this.checked(row.cells[key], () => row.place(key), kind);
  }

  flag(row: RawRow, key: string): boolean {
    const value = row.cells[key];
    if (value !== true && value !== false && value !== 0 && value !== 1)
      this.unexpected(value, () => row.place(key), '0 or 1');
    return Boolean(value);
  }

  /** A number for each period. */
  series(path: JsonPath, value: unknown, periods: number, kind: Kind = 'amount'): number[] {
    const place = (): string => this.document.place(path);
    if (!Array.isArray(value)) return [this.unexpected(value, place, 'a list with a number for each period')];
    if (value.length !== periods && periods > 0)
      this.refuse(place, `expected ${periods} numbers, one for each period, but found ${value.length}`);
    return value.map((item, t) => this.checked(item, () => this.document.place([...path, t]), kind));
  }

  private checked(value: unknown, place: () => string, kind: Kind): number {
    const isGood =
      typeof value === 'number' &&
      Math.abs(value) <= LARGEST_NUMBER &&
      (kind === 'cost' || value >= 0) &&
      (kind !== 'count' || Number.isInteger(value));
    return isGood ? value : this.unexpected(value, place, EXPECTED[kind]);
  }

  private unexpected(value: unknown, place: () => string, expected: string): number {
    return this.refuse(
      place,
      value === undefined ? `missing; expected ${expected}` : `expected ${expected}, but found ${shown(value)}`,
    );
  }
}

/** The greatest of the lines through neighbouring points, from the minimum to the maximum. */
function envelopeOf(
  points: readonly { mw: number; cost: number }[],
  least: number,
  most: number,
): Pick<Thermal, 'baseCost' | 'segments'> {
  const lines = points.slice(1).flatMap(({ mw, cost }, k) => {
    const slope = (cost - points[k].cost) / (mw - points[k].mw);
    return mw > points[k].mw ? [{ slope, at: (power: number) => points[k].cost + slope * (power - points[k].mw) }] : [];
  });
  let line = lowest(lines, ({ at }) => -at(least)) ?? { slope: 0, at: () => points[0].cost };
  const baseCost = line.at(least);
  const segments: Segment[] = [];
  for (let from = least; from < most;) {
    const [current, start] = [line, from];
    const crossing = (other: typeof line): number =>
      start + Math.max(0, (current.at(start) - other.at(start)) / (other.slope - current.slope));
    const next = lowest(
      lines.filter(({ slope }) => slope > current.slope),
      crossing,
    );
    from = next ? Math.min(most, crossing(next)) : most;
    if (from > start) segments.push({ width: from - start, slope: current.slope });
    line = next ?? line;
  }
  return { baseCost, segments };
}

function readThermal(read: NumberReader, name: string, path: JsonPath, row: RawRow): Thermal {
  const refuse = (key: string, cause: string): number => read.refuse(() => row.place(key), cause);
  const list = (key: string, keys: string[]): RawRow[] => {
    const rows = rowsOfJson(read.document, [...path, key], row.cells[key], keys, read.faults);
    if (rows.length === 0) refuse(key, `expected at least one object with ${keys.join(' and ')}`);
    return rows;
  };
  const [least, most, powerBefore] = ['minimum', 'maximum', 't0'].map((key) => read.number(row, `power_output_${key}`));
  const [rampUp, rampDown, startLimit, stopLimit] = ['up', 'down', 'startup', 'shutdown'].map((key) =>
    read.number(row, `ramp_${key}_limit`),
  );
  const [leastUp, leastDown, up, down] = ['up_minimum', 'down_minimum', 'up_t0', 'down_t0'].map((key) =>
    read.number(row, `time_${key}`, 'count'),
  );
  const [mustRun, wasOn] = [read.flag(row, 'must_run'), read.flag(row, 'unit_on_t0')];
  const starts = list('startup', ['lag', 'cost']).map((start) => ({
    lag: read.number(start, 'lag', 'count'),
    cost: read.number(start, 'cost'),
  }));
  const points = list('piecewise_production', ['mw', 'cost']).map((point) => ({
    mw: read.number(point, 'mw'),
    cost: read.number(point, 'cost', 'cost'),
  }));
  const curve = points.length > 0 ? envelopeOf(points, least, most) : { baseCost: NaN, segments: [] };
  const unit = {
    name,
    mustRun,
    least,
    most,
    rampUp,
    rampDown,
    startLimit,
    stopLimit,
    leastUp,
    leastDown,
    wasOn,
    powerBefore,
    spellBefore: wasOn ? up : down,
    starts,
    ...curve,
  };

  if (least > most) refuse('power_output_minimum', `the minimum, ${least}, is above the maximum, ${most}`);
  if (wasOn && (powerBefore < least - MW_TOLERANCE || powerBefore > most + MW_TOLERANCE))
    refuse('power_output_t0', `a unit that is on makes from ${least} to ${most} MW, not ${powerBefore}`);
  if (starts.some((start, k) => k > 0 && (start.lag < starts[k - 1].lag || start.cost < starts[k - 1].cost)))
    refuse('startup', 'neither the lags nor the costs may fall from one start to the next');
  const isBelowEnvelope = ({ mw, cost }: (typeof points)[number]): boolean =>
    mw >= least &&
    mw <= most &&
    productionCost(unit, mw - least) - cost > CONVEXITY_TOLERANCE * Math.max(1, Math.abs(cost));
  if (points.some((point, k) => k > 0 && point.mw < points[k - 1].mw))
    refuse('piecewise_production', 'the points must be in the order of their mw');
  else if (points.some(isBelowEnvelope))
    refuse('piecewise_production', 'the cost of one more MW may not fall as output rises');
  return unit;
}

function readRenewable(read: NumberReader, name: string, path: JsonPath, row: RawRow, periods: number): Renewable {
  const [least, most] = ['power_output_minimum', 'power_output_maximum'].map((key) =>
    read.series([...path, key], row.cells[key], periods),
  );
  const period = least.findIndex((value, t) => value > most[t]);
  if (period >= 0)
    read.refuse(
      () => read.document.place([...path, 'power_output_minimum', period]),
      `the minimum, ${least[period]}, is above the maximum, ${most[period]}`,
    );
  return { name, least, most };
}

/** Reads pglib-uc JSON. */
export function readCommitment(name: string, document: JsonDocument, faults: Faults): Commitment {
  const read = new NumberReader(document, faults);
  const top = rowOfJson(document, [], document.value, TOP_KEYS, faults) ?? { cells: {}, place: () => name };
  const periods = read.number(top, 'time_periods', 'count');
  if (periods === 0) read.refuse(() => top.place('time_periods'), 'expected at least one period');
  if (periods > currentLimits().horizon) throw pastLimit('horizon', top.place('time_periods'), periods);
  const units = <Unit>(
    key: string,
    keys: string[],
    readUnit: (name: string, path: JsonPath, row: RawRow) => Unit,
  ): Unit[] =>
    Object.entries(rowOfJson(document, [key], top.cells[key] ?? {}, null, faults)?.cells ?? {}).flatMap(
      ([unit, value]) => {
        const row = rowOfJson(document, [key, unit], value, keys, faults);
        return row ? [readUnit(unit, [key, unit], row)] : [];
      },
    );
  const demand = read.series(['demand'], top.cells.demand, periods);
  const reserve =
    top.cells.reserves === undefined
      ? range(0, demand.length).fill(0)
      : read.series(['reserves'], top.cells.reserves, periods);
  const thermals = units('thermal_generators', THERMAL_KEYS, (...unit) => readThermal(read, ...unit));
  const renewables = units('renewable_generators', RENEWABLE_KEYS, (...unit) => readRenewable(read, ...unit, periods));
  const { thermal_generators: thermalUnits } = top.cells;
  if (thermals.length === 0) read.refuse(() => top.place('thermal_generators'), 'expected at least one thermal unit');
  for (const unit of renewables) {
    if (isRecord(thermalUnits) && Object.hasOwn(thermalUnits, unit.name))
      read.refuse(() => document.place(['renewable_generators', unit.name]), 'a thermal unit already has this name');
  }
  faults.throwIfAny();
  checkLimit('variables', thermals.length * periods, `${name} (units × periods)`);
  return { name, periods, demand, reserve, thermals, renewables };
}
