import { inUserSense, type Model } from '@nint/model';
import type { Analysis, Intervals, Sensitivity } from '@nint/problems/common';
import { valuesOf } from '@nint/problems/model/kind';
import type { Interval, Result } from '../result';

type Names = Pick<Model, 'sense' | 'variableNames' | 'rowNames'>;

function intervalsOf(names: readonly string[], { lower, upper }: Intervals, sign = 1): Record<string, Interval> {
  const end = (value: number): number | null => (Number.isFinite(value) ? sign * value + 0 : null);
  const [from, to] = sign > 0 ? [lower, upper] : [upper, lower];
  return Object.fromEntries(names.map((name, k) => [name, { lower: end(from[k]), upper: end(to[k]) }]));
}

/** Two rows may share a name. A later one then takes its position too, as in `limit#7`. */
function distinct(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.map((name, k) => (seen.size === seen.add(name).size ? `${name}#${k + 1}` : name));
}

function namedSensitivity(
  { sense, variableNames, rowNames: written }: Names,
  { duals, activities, reducedCosts, ranges }: Sensitivity,
): Partial<Result> {
  const rowNames = distinct(written);
  const forUser = (rate: number): number => inUserSense(sense, rate);
  return {
    duals: valuesOf(rowNames, duals.map(forUser)),
    activities: valuesOf(rowNames, activities),
    reducedCosts: valuesOf(variableNames, reducedCosts.map(forUser)),
    ...(ranges && {
      ranges: {
        costs: intervalsOf(variableNames, ranges.costs, forUser(1)),
        rows: intervalsOf(rowNames, ranges.rows),
        bounds: intervalsOf(variableNames, ranges.bounds),
      },
    }),
  };
}

/** An analysis as a result gives it: by name, and in the user's sense. */
export function namedAnalysis(names: Names, { solutions, sensitivity }: Analysis): Partial<Result> {
  return {
    ...(sensitivity && namedSensitivity(names, sensitivity)),
    ...(solutions && {
      solutions: solutions.map(({ x, objective }) => ({
        objective: inUserSense(names.sense, objective) + 0,
        values: valuesOf(names.variableNames, x),
      })),
    }),
  };
}
