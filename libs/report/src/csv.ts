import type { Result } from '@nint/runtime';
import { guardedCell } from '@nint/tables';
import { stringify } from 'csv-stringify/sync';
import { EXPORT_FORMAT_VERSION } from './figures';
import { RosterView } from './roster-view';

/** A roster has a row for each employee and a column for each day, or else a row for each assignment. */
export type CsvLayout = 'grid' | 'rows';

type Cell = string | number | undefined;

function gridRows(view: RosterView): Cell[][] {
  const header = ['employee', 'name', ...view.days.map(({ date, day }) => date ?? day)];
  return [
    header,
    ...view.roster.employees.map(({ id, name }) => [
      id,
      name,
      ...view.days.map(({ day }) => view.shiftOn(id, day)?.id),
    ]),
  ];
}

function assignmentRows(view: RosterView): Cell[][] {
  const rows = view.roster.employees.flatMap(({ id, name }) =>
    view.days.flatMap(({ day, date }) => {
      const shift = view.shiftOn(id, day);
      return shift
        ? [[id, name, date ?? day, shift.id, shift.starts[day], shift.ends[day], shift.minutes[day] / 60]]
        : [];
    }),
  );
  return [['employee', 'name', 'day', 'shift', 'start', 'end', 'hours'], ...rows];
}

function unitRows({ schedule, prices }: Result): Cell[][] {
  const rows = (schedule?.units ?? []).flatMap(({ name, on, power, reserve }) =>
    power.map((output, t) => [name, t, on?.[t], output, reserve?.[t], prices?.energy[t], prices?.reserve[t]]),
  );
  return [['unit', 'period', 'on', 'power', 'reserve', 'energyPrice', 'reservePrice'], ...rows];
}

function rowsOf(result: Result, layout: CsvLayout): Cell[][] {
  if (result.roster) return (layout === 'grid' ? gridRows : assignmentRows)(new RosterView(result.roster, result));
  return result.schedule ? unitRows(result) : [['variable', 'value'], ...Object.entries(result.values ?? {})];
}

/** A result's schedule, or a model's values, for a spreadsheet. The last column gives the format's version once. */
export function csvOf(result: Result, layout: CsvLayout = 'grid'): string {
  const rows = rowsOf(result, layout).map((row, k) => [...row, ['formatVersion', EXPORT_FORMAT_VERSION][k]]);
  const text = stringify(rows, {
    record_delimiter: 'windows',
    quoted_match: /[;\n\r\t]/,
    cast: { string: guardedCell },
  });
  // Without the mark, Excel reads UTF-8 as its own code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
