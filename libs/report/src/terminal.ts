// A schedule in lines of plain text. The caller makes control characters visible.
import type { Conflict, Explanation, RosterOverview } from '@nint/problems/kinds';
import { grouped, readable, ruleTitle } from './figures';
import { type DayView, RosterView, spanOf } from './roster-view';

/** A longer list ends with a count of the rest. */
const MAX_SHOWN = { blocks: 2, changes: 50, breaches: 12, rulesOfOneKind: 8, periods: 48, nameWidth: 24 };

export function listed(title: string, lines: readonly string[], most: number): string[] {
  const rest = lines.length > most ? [`and ${lines.length - most} more; --report and --json give them all`] : [];
  return lines.length === 0 ? [] : ['', title, ...[...lines.slice(0, most), ...rest].map((line) => `  ${line}`)];
}

/** The first column is set to the left, and the others to the right. */
export function aligned(rows: readonly (readonly string[])[], gap = '  '): string[] {
  const widths = (rows[0] ?? []).map((_, k) => rows.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  return rows.map((row) =>
    row
      .map((cell, k) => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
      .join(gap)
      .trimEnd(),
  );
}

function blockLines(view: RosterView, days: readonly DayView[]): string[] {
  const row = (label: string, cellOf: (day: DayView) => string): string[] => [
    label.slice(0, MAX_SHOWN.nameWidth),
    ...days.flatMap((day) => (day.weekday === 'Mon' ? ['', cellOf(day)] : [cellOf(day)])),
  ];
  const people = view.roster.employees.map(({ id, name, away }) =>
    row(name, ({ day }) => view.shiftOn(id, day)?.id ?? (away.includes(day) ? '~' : '.')),
  );
  return [
    '',
    spanOf(days),
    ...aligned(
      [row('', ({ weekday }) => weekday.slice(0, 2)), row('', ({ number }) => String(number)), ...people],
      ' ',
    ),
  ];
}

export function rosterLines(roster: RosterOverview, explanation: Explanation): string[] {
  const view = new RosterView(roster, explanation);
  const blocks = view.blocks();
  const key = roster.shifts
    .filter(({ id, name, clock }) => name !== id || clock)
    .map(({ id, name, clock }) => [id, name === id ? '' : name, clock].filter(Boolean).join(' '));
  const changes = explanation.changes?.map(
    ({ employee, day, before, after }) =>
      `${view.dayName(day)}  ${view.nameOf(employee)}: ${view.shiftName(before)} -> ${view.shiftName(after)}`,
  );
  const breaches = (explanation.costs.items ?? [])
    .filter(({ rule }) => rule !== 'change')
    .sort((a, b) => b.cost - a.cost);
  return [
    ...blocks.slice(0, MAX_SHOWN.blocks).flatMap((days) => blockLines(view, days)),
    ...(blocks.length > MAX_SHOWN.blocks ? ['', 'The later weeks are in --report and --output.'] : []),
    '',
    [...key, '. off', '~ leave'].join(', '),
    ...(changes?.length === 0 ? ['', 'Nothing changes.'] : listed('Changes', changes ?? [], MAX_SHOWN.changes)),
    ...listed(
      'What it costs',
      breaches.map(({ cost, message }) => `${readable(cost).padStart(5)}  ${message}`),
      MAX_SHOWN.breaches,
    ),
  ];
}

export function unitLines({ system, schedule: { units = [] }, prices }: Explanation): string[] {
  const rows = (system?.demand ?? []).map((demand, t) => [
    String(t),
    demand.toFixed(1),
    String(units.filter(({ on }) => on?.[t]).length),
    ...[prices?.energy[t], prices?.reserve[t]].map((price) => (price === undefined ? '-' : readable(price))),
  ]);
  const [header, ...body] = aligned([['Period', 'Demand', 'Units on', 'Energy price', 'Reserve price'], ...rows]);
  return listed(`  ${header}`, body, MAX_SHOWN.periods);
}

export function costLines({ costs }: Explanation): string[] {
  return listed(
    'Cost by rule',
    aligned(costs.byRule.map(({ rule, cost }) => [ruleTitle(rule), readable(cost)])),
    Infinity,
  );
}

export function conflictLines({ summary, rules }: Conflict): string[] {
  const lines = [...grouped(rules, ({ rule }) => rule).values()].flatMap((alike) =>
    listed(
      '',
      alike.map(({ message }) => message),
      MAX_SHOWN.rulesOfOneKind,
    ).slice(2),
  );
  return ['', rules.length > 0 ? `${summary} These rules cannot all hold:` : summary, ...lines];
}
