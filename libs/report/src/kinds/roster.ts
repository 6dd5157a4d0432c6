import type { EmployeeOverview, RosterOverview } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import type { WrittenCell, WrittenSheet } from '@nint/tables';
import { calendarOf } from '../calendar';
import { EXPORT_FORMAT_VERSION } from '../figures';
import { rosterFacts, rosterSections, rosterSubtitle } from '../page/roster-sections';
import { tintOf, TINTS } from '../palette';
import { RosterView } from '../roster-view';
import { rosterLines } from '../terminal';
import type { Cell, CsvLayout, KindReport } from './report';

const LEAVE_FILL = 'D3D8E0';

function gridRows(view: RosterView): Cell[][] {
  const header = ['employee', 'name', ...view.days.map(({ date, day }) => date ?? day)];
  return [
    header,
    ...view.roster.employees.map(({ id, name }) => [id, name, ...view.days.map(({ day }) => view.cellText(id, day))]),
  ];
}

function assignmentRows(view: RosterView): Cell[][] {
  const all = view.roster.employees.flatMap(({ id, name }) =>
    view.days.flatMap(({ day, date }) => view.dutiesOn(id, day).map((duty) => ({ id, name, day, date, ...duty }))),
  );
  const extras = (['skill', 'site'] as const).filter((column) => all.some((duty) => duty[column] !== undefined));
  const rows = all.map(({ id, name, day, date, shift, ...duty }) => [
    ...[id, name, date ?? day, shift.id, shift.starts[day], shift.ends[day], shift.minutes[day] / 60],
    ...extras.map((column) => duty[column]),
  ]);
  return [['employee', 'name', 'day', 'shift', 'start', 'end', 'hours', ...extras], ...rows];
}

/** The sheet `published`, which nint reads back, and after it the cover and the costs for people to read. */
function rosterSheets(result: Result, layout: CsvLayout): WrittenSheet[] {
  const view = new RosterView(result.roster as RosterOverview, result);
  const { roster } = view;
  const headed = (name: string, [header, ...rows]: WrittenCell[][], columns = 0): WrittenSheet => ({
    name,
    rows: [header.map((value) => ({ value: value as Cell, style: { bold: true } })), ...rows],
    frozen: { rows: 1, columns },
  });
  const tinted = (value: Cell, { id, away }: EmployeeOverview, day: number): WrittenCell => {
    const shift = view.shiftOn(id, day);
    if (shift)
      return { value, style: { fill: TINTS.get(tintOf(roster, shift)), ...(shift.night && { colour: 'FFFFFF' }) } };
    return away.includes(day) ? { value, style: { fill: LEAVE_FILL } } : value;
  };
  const published: WrittenCell[][] =
    layout === 'rows'
      ? assignmentRows(view)
      : gridRows(view).map((row, k) =>
          row.map((value, column) =>
            k > 0 && column > 1 ? tinted(value, roster.employees[k - 1], column - 2) : value,
          ),
        );
  published[0].push('formatVersion');
  published[1]?.push(EXPORT_FORMAT_VERSION);
  const cover = roster.cover.map((one) => [
    view.dayName(one.day),
    view.demandName(one),
    one.present,
    one.least,
    one.wanted,
    one.most,
    one.open,
  ]);
  const costs = (result.costs?.items ?? []).map(({ message, cost }) => [message, cost]);
  return [
    headed('published', published, 2),
    headed('Present and needed', [['Day', 'Shift', 'Present', 'Least', 'Wanted', 'Most', 'Open'], ...cover]),
    headed('Costs', [['Breach', 'Cost'], ...costs]),
  ];
}

export const rosterReport: KindReport = {
  shows: ({ roster }) => roster !== undefined,
  lines: (explanation) => rosterLines(explanation.roster as RosterOverview, explanation),
  rows: (result, layout) =>
    (layout === 'grid' ? gridRows : assignmentRows)(new RosterView(result.roster as RosterOverview, result)),
  sheets: rosterSheets,
  calendar: calendarOf,
  heading: (result) => ({
    name: result.roster?.name,
    subtitle: result.roster && rosterSubtitle(result.roster),
    facts: [...rosterFacts(result), ['Changes', result.changes && String(result.changes.length)]],
    // A roster's cost is often near zero, where a relative gap is large and says little.
    hidesGap: true,
    foldsSearch: true,
  }),
  sections: rosterSections,
};
