// What any result has: how the objective and the bound moved, the penalty stages, and a model's values.
import type { Result, TraceEntry } from '@nint/runtime';
import { analysisTables } from '../analysis-tables';
import { grouped, readable } from '../figures';
import { type Line, type Point, stepChart } from './chart';
import { type Content, folded, markup, section, table } from './html';

const MAX_VALUES = 2000;
/** A table of values with no more rows stands open. */
const FEW_VALUES = 60;
/** The stages of so many lanes are drawn, those that found solutions first. The table has them all. */
const MAX_LANES = 2;

export function progressSection({ incumbents, bounds, seconds }: Result): Content {
  const toEnd = (points: Point[]): Point[] => [...points, ...points.slice(-1).map(([, y]): Point => [seconds, y])];
  const chart = stepChart({ title: 'Objective and bound over time', x: 'seconds', y: 'objective' }, [
    { label: 'Best solution', points: toEnd(incumbents.map((entry) => [entry.seconds, entry.objective])) },
    { label: 'Proved bound', points: toEnd(bounds.map((entry) => [entry.seconds, entry.bound])) },
  ]);
  return section('progress', 'The search', chart ?? markup`<p>It found no solution and no bound.</p>`);
}

function laneCharts(lane: string, stages: readonly TraceEntry[]): Content {
  const line = (label: string, field: 'y' | 'z' | 'violation' | 'fractionality'): Line => ({
    label,
    points: [...stages, stages[stages.length - 1]].map((stage, k) => [k, stage[field]]),
  });
  const axes = { x: 'recorded stage', isSmall: true };
  return [
    stepChart({ ...axes, title: `${lane}: weights`, y: 'weight', isLogarithmic: true }, [
      line('y, on the rows', 'y'),
      line('z, on integrality', 'z'),
    ]),
    stepChart({ ...axes, title: `${lane}: what is still broken`, y: 'largest' }, [
      line('Row violation', 'violation'),
      line('Distance from an integer', 'fractionality'),
    ]),
  ];
}

export function stagesSection({ trace, incumbents }: Result): Content {
  const found = (lane: string): number => incumbents.filter(({ source }) => source === lane).length;
  const lanes = [...grouped(trace, ({ lane }) => lane)].sort(([a], [b]) => found(b) - found(a));
  const rows = lanes.flatMap(([lane, stages]) =>
    stages.map(({ y, z, value, violation, fractionality }) => [
      lane,
      ...[y, z, value, violation, fractionality].map(readable),
    ]),
  );
  const content = [
    markup`<div class="charts">${lanes.slice(0, MAX_LANES).map(([lane, stages]) => laneCharts(lane, stages))}</div>`,
    folded(
      `All ${trace.length} recorded stages`,
      false,
      table(['Lane', 'y', 'z', 'Value', 'Violation', 'Fractionality'], rows),
    ),
  ];
  return section(
    'stages',
    'Penalty stages',
    trace.length > 0 ? content : markup`<p>The solve ended before any stage did.</p>`,
  );
}

export function valuesSection({ values, schedule }: Result): Content {
  if (!values || schedule) return null;
  const nonzeros = Object.entries(values).filter(([, value]) => value !== 0);
  const title =
    nonzeros.length > MAX_VALUES
      ? `The first ${MAX_VALUES} of ${nonzeros.length} nonzero values`
      : `${nonzeros.length} nonzero values`;
  const rows = nonzeros.slice(0, MAX_VALUES).map(([name, value]) => [name, Number(value.toPrecision(10))]);
  return section('values', 'Solution', folded(title, rows.length <= FEW_VALUES, table(['Variable', 'Value'], rows)));
}

export function analysisSections(result: Result): Content {
  return analysisTables(result).map(({ id, title, headers, rows }) => {
    const count = rows.length > MAX_VALUES ? `The largest ${MAX_VALUES} of ${rows.length}` : `All ${rows.length}`;
    return section(id, title, folded(count, rows.length <= FEW_VALUES, table(headers, rows.slice(0, MAX_VALUES))));
  });
}
