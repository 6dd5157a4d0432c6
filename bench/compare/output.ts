import { inUserSense, type Sense } from '@nint/model';
import { sumOver } from '@nint/numerics';
import { stepChart } from '../../libs/report/src/page/chart';
import { type Content, Html, markup, section, table } from '../../libs/report/src/page/html';
import { STYLE } from '../../libs/report/src/page/style';
import type { Measures } from './measures';

/** A logarithmic axis has no zero, so smaller gaps are drawn at this one. */
const LEAST_PLOTTED_PERCENT = 0.01;

export interface Contest {
  readonly model: string;
  readonly sense: Sense;
  readonly entries: readonly Measures[];
}

type Row = Record<string, string | number>;

const rounded = (value: number | null, digits: number): number | string =>
  value === null ? 'none' : Number(value.toFixed(digits));

export function tableRows(contests: readonly Contest[]): Row[] {
  return contests.flatMap(({ model, sense, entries }) =>
    entries.map((entry) => ({
      Model: model,
      Solver: entry.solver,
      Objective: rounded(entry.objective && inUserSense(sense, entry.objective), 4),
      'Gap, %': rounded(100 * entry.gap, 2),
      'First solution, s': rounded(entry.firstSolution, 2),
      'Primal integral, s': rounded(entry.primalIntegral, 2),
      'False solutions': entry.refused,
    })),
  );
}

/** Each solver's means over the models that it could take. */
export function meanRows(contests: readonly Contest[]): Row[] {
  const all = contests.flatMap(({ entries }) => entries);
  return [...new Set(all.map(({ solver }) => solver))].map((solver) => {
    const own = all.filter((entry) => entry.solver === solver);
    return {
      Solver: solver,
      Models: own.length,
      Answered: own.filter(({ objective }) => objective !== null).length,
      'Mean gap, %': rounded(sumOver(own, ({ gap }) => 100 * gap) / own.length, 2),
      'Mean primal integral, s': rounded(sumOver(own, ({ primalIntegral }) => primalIntegral) / own.length, 2),
    };
  });
}

function plot({ model, entries }: Contest): Content {
  return stepChart(
    { title: model, x: 'Seconds', y: 'Gap, %', isLogarithmic: true, isSmall: true },
    entries.map(({ solver, course }) => ({
      label: solver,
      points: course.map(([seconds, gap]) => [seconds, Math.max(LEAST_PLOTTED_PERCENT, 100 * gap)]),
    })),
  );
}

export function page(contests: readonly Contest[], rules: string): string {
  const rows = tableRows(contests);
  const figures = table(
    Object.keys(rows[0]),
    rows.map((row) => Object.values(row)),
    2,
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Solvers side by side</title><style>${new Html(STYLE)}</style></head>
<body><header><div><h1>Solvers side by side</h1><p>${rules}</p></div></header>
<main>${section('figures', 'Figures', figures)}${section('plots', 'Gap over time', contests.map(plot))}</main></body></html>
`.text;
}
