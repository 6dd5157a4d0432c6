import type { RosterOverview } from '@nint/problems/kinds';
import { calendarOf } from '../calendar';
import { rosterFacts, rosterSections, rosterSubtitle } from '../page/roster-sections';
import { RosterView } from '../roster-view';
import { rosterLines } from '../terminal';
import type { Cell, KindReport } from './report';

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

export const rosterReport: KindReport = {
  shows: ({ roster }) => roster !== undefined,
  lines: (explanation) => rosterLines(explanation.roster as RosterOverview, explanation),
  rows: (result, layout) =>
    (layout === 'grid' ? gridRows : assignmentRows)(new RosterView(result.roster as RosterOverview, result)),
  calendar: calendarOf,
  heading: (result) => ({
    name: result.roster?.name,
    subtitle: result.roster && rosterSubtitle(result.roster),
    facts: [...rosterFacts(result), ['Changes', result.changes && String(result.changes.length)]],
    // A roster's cost is often near zero, where a relative gap is large and says little.
    hidesGap: true,
  }),
  sections: rosterSections,
};
