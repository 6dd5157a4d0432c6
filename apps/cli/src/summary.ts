import type { Diagnosis, Result, Status, StopCause } from '@nint/runtime';
import { reportLibrary } from './report-library';
import { figure, listed, percent, printable } from './text';

const MEANING: Record<Status, string> = {
  optimal: 'verified, and proved best',
  feasible: 'verified, but not proved best',
  infeasible: 'proved to have no solution',
  unbounded: 'proved to improve without limit',
  no_solution: 'none was found, though one may exist',
};

const ENDING: Record<StopCause, string> = {
  proof: 'ended by the proof',
  gap: 'stopped at the gap that was asked for',
  time_limit: 'stopped at the time limit',
  work_limit: 'stopped at the work limit',
  cancel: 'interrupted',
  finished: 'finished',
  failure: 'ended by a failure',
};

/** A longer name pushes its own value out of line, and no other. */
const WIDEST_NAME = 40;

function valueLines(values: Record<string, number>): string[] {
  const nonzeros = Object.entries(values).filter(([, value]) => value !== 0);
  if (nonzeros.length === 0) return ['Every value is zero.'];
  const width = Math.min(
    WIDEST_NAME,
    nonzeros.reduce((widest, [name]) => Math.max(widest, name.length), 0),
  );
  return [
    'Nonzero values',
    ...listed(nonzeros, ([name, value]) => `${printable(name).padEnd(width)}  ${figure(value)}`),
  ];
}

function diagnosisLines({ summary, items, omitted }: Diagnosis): string[] {
  const unlisted = omitted > 0 ? [`  and ${omitted} more that are not listed`] : [];
  return ['', summary, ...listed(items, ({ message }) => printable(message)), ...unlisted];
}

function solutionLines({ values, schedule, costs, conflict, diagnosis, ...rest }: Result): string[] {
  if (diagnosis) return diagnosisLines(diagnosis);
  if (conflict) return reportLibrary().conflictLines(conflict).map(printable);
  if (schedule && costs)
    return reportLibrary()
      .scheduleLines({ ...rest, schedule, costs })
      .map(printable);
  return values ? ['', ...valueLines(values)] : [];
}

function analysisLines(result: Result): string[] {
  if (!result.duals && !result.solutions) return [];
  return reportLibrary()
    .analysisTables(result)
    .flatMap(({ title, headers, rows }) => {
      const widths = headers.map((header, k) =>
        Math.min(
          WIDEST_NAME,
          rows.reduce((widest, row) => Math.max(widest, row[k].length), header.length),
        ),
      );
      const line = (cells: readonly string[]): string =>
        cells
          .map((cell, k) => printable(cell).padEnd(widths[k]))
          .join('  ')
          .trimEnd();
      return ['', title, `  ${line(headers)}`, ...listed(rows, line)];
    });
}

/** The status and the objective in one line. */
export function verdictLine({ status, stoppedBy, objective }: Result): string {
  return `${status} (${MEANING[status]}), ${ENDING[stoppedBy]}${objective === null ? '' : `; objective ${figure(objective)}`}`;
}

/** The result for a person. */
export function summaryOf(result: Result): string {
  const { status, stoppedBy, objective, bound, gap, proof, seconds, strategy, values } = result;
  const facts: [string, string | null][] = [
    ['Status', `${status}: ${MEANING[status]}`],
    ['Objective', objective === null ? null : figure(objective)],
    ['Bound', bound === null ? null : figure(bound)],
    ['Gap', gap === null ? values && 'unknown, as no bound was proved' : percent(gap)],
    ['Proof', proof ? proof.kind : null],
    ['Time', `${seconds.toFixed(2)} s, ${ENDING[stoppedBy]}`],
    ['Strategy', result.schedule || result.conflict ? null : strategy && `${strategy.name}. ${strategy.reason}`],
  ];
  const lines = facts.flatMap(([label, text]) => (text === null ? [] : [`${label.padEnd(10)} ${text}`]));
  return [...lines, ...solutionLines(result), ...analysisLines(result)].join('\n');
}
