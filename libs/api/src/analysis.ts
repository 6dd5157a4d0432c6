import type { Interval, ModelInfo, Result } from '@nint/runtime';
import type * as wire from './wire';

type Fields = 'duals' | 'activities' | 'reducedCosts' | 'ranges' | 'solutions';

const mapOf = <T>(entries: Readonly<Record<string, T>> = {}): Map<string, T> => new Map(Object.entries(entries));

function intervalsToWire(intervals: Readonly<Record<string, Interval>>): Map<string, wire.Interval> {
  return new Map(
    Object.entries(intervals).map(([name, { lower, upper }]) => [
      name,
      { lower: lower ?? undefined, upper: upper ?? undefined },
    ]),
  );
}

function intervalsFromWire(intervals: Map<string, wire.Interval>): Record<string, Interval> {
  return Object.fromEntries(
    [...intervals].map(([name, { lower, upper }]) => [name, { lower: lower ?? null, upper: upper ?? null }]),
  );
}

export function analysisToWire({
  duals,
  activities,
  reducedCosts,
  ranges,
  solutions = [],
}: Result): Pick<wire.Result, Fields> {
  return {
    duals: mapOf(duals),
    activities: mapOf(activities),
    reducedCosts: mapOf(reducedCosts),
    ranges: ranges && {
      costs: intervalsToWire(ranges.costs),
      rows: intervalsToWire(ranges.rows),
      bounds: intervalsToWire(ranges.bounds),
    },
    solutions: solutions.map(({ objective, values }) => ({ objective, values: mapOf(values) })),
  };
}

export function analysisFromWire({
  duals,
  activities,
  reducedCosts,
  ranges,
  solutions,
}: wire.Result): Pick<Result, Fields> {
  return {
    ...(reducedCosts.size > 0 && {
      duals: Object.fromEntries(duals),
      activities: Object.fromEntries(activities),
      reducedCosts: Object.fromEntries(reducedCosts),
    }),
    ...(ranges && {
      ranges: {
        costs: intervalsFromWire(ranges.costs),
        rows: intervalsFromWire(ranges.rows),
        bounds: intervalsFromWire(ranges.bounds),
      },
    }),
    ...(solutions.length > 0 && {
      solutions: solutions.map(({ objective, values }) => ({ objective, values: Object.fromEntries(values) })),
    }),
  };
}

export function infoToWire({ type, size, structure, magnitudes, presolved }: ModelInfo): wire.ModelInfo {
  const known = Object.entries(magnitudes).flatMap(([part, range]) => (range ? [[part, range] as const] : []));
  return {
    type,
    size: mapOf({ ...size }),
    structure: mapOf(structure),
    magnitudes: new Map(known),
    presolved: mapOf<number>({ ...presolved }),
  };
}
