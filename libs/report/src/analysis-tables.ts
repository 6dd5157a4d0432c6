// The duals and the further solutions of a result as tables, for the summary and the page alike.
import type { Interval, Result } from '@nint/runtime';

export interface AnalysisTable {
  readonly id: string;
  readonly title: string;
  readonly headers: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A further solution is described by this many of its differences from the best. */
const MAX_DIFFERENCES = 5;
/** Values that are closer than this are the same. */
const SAME = 1e-6;

const figure = (value: number): string => String(Number(value.toPrecision(8)));

function interval({ lower, upper }: Interval): string {
  return `${lower === null ? '-inf' : figure(lower)} to ${upper === null ? 'inf' : figure(upper)}`;
}

function differences(values: Record<string, number>, best: Record<string, number>): string {
  const changed = Object.entries(values).filter(([name, value]) => Math.abs(value - best[name]) > SAME);
  const shown = changed.slice(0, MAX_DIFFERENCES).map(([name, value]) => `${name} = ${figure(value)}`);
  return shown.join(', ') + (changed.length > shown.length ? ` and ${changed.length - shown.length} more` : '');
}

/** The largest rates come first, since a long table is cut short. */
function bySize(rates: Record<string, number>): [string, number][] {
  return Object.entries(rates).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
}

export function analysisTables({
  values,
  duals,
  activities,
  reducedCosts,
  ranges,
  solutions,
}: Result): AnalysisTable[] {
  const tables: AnalysisTable[] = [];
  if (values && solutions) {
    const rows = solutions.map((solution, k) => [
      String(k + 1),
      figure(solution.objective),
      differences(solution.values, values),
    ]);
    tables.push({
      id: 'solutions',
      title: 'Solutions',
      headers: ['Rank', 'Objective', 'Differences from the best'],
      rows,
    });
  }
  if (values && duals && activities && reducedCosts) {
    tables.push({
      id: 'duals',
      title: 'Duals',
      headers: ['Row', 'Activity', 'Dual', ...(ranges ? ['Holds for a bound of'] : [])],
      rows: bySize(duals).map(([name, dual]) => [
        name,
        figure(activities[name]),
        figure(dual),
        ...(ranges ? [interval(ranges.rows[name])] : []),
      ]),
    });
    tables.push({
      id: 'reduced-costs',
      title: 'Reduced costs',
      headers: [
        'Variable',
        'Value',
        'Reduced cost',
        ...(ranges ? ['Holds for a bound of', 'Optimal for a cost of'] : []),
      ],
      rows: bySize(reducedCosts).map(([name, rate]) => [
        name,
        figure(values[name]),
        figure(rate),
        ...(ranges ? [ranges.bounds[name], ranges.costs[name]].map(interval) : []),
      ]),
    });
  }
  return tables.filter(({ rows }) => rows.length > 0);
}
