// A schedule in lines of plain text. The caller makes control characters visible.
import type { Conflict, Explanation, RosterOverview, Suggestions } from '@nint/problems/kinds';
import { grouped, moneyText, readable, ruleTitle } from './figures';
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
    row(name, ({ day }) => view.cellText(id, day, false) ?? (away.includes(day) ? '~' : '.')),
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
  const isWide = explanation.schedule.assignments?.some(({ site }) => site !== undefined);
  // Cells that name sites fit a terminal only a week at a time.
  const [blocks, shown] = isWide ? [view.blocks(7), 4 * MAX_SHOWN.blocks] : [view.blocks(), MAX_SHOWN.blocks];
  const key = roster.shifts
    .filter(({ id, name, clock }) => name !== id || clock)
    .map(({ id, name, clock }) => [id, name === id ? '' : name, clock].filter(Boolean).join(' '));
  const changes = explanation.changes?.map(
    ({ employee, day, before, after }) =>
      `${view.dayName(day)}  ${view.nameOf(employee)}: ${view.shiftName(before)} -> ${view.shiftName(after)}`,
  );
  const open = roster.cover.flatMap((cover) =>
    cover.open ? [`${view.dayName(cover.day)}  ${view.demandName(cover)}: ${cover.open} missing`] : [],
  );
  const breaches = (explanation.costs.items ?? [])
    .filter(({ rule }) => rule !== 'change' && rule !== 'pay' && rule !== 'openShift')
    .sort((a, b) => b.cost - a.cost);
  return [
    ...blocks.slice(0, shown).flatMap((days) => blockLines(view, days)),
    ...(blocks.length > shown ? ['', 'The later weeks are in --report and --output.'] : []),
    '',
    [...key, '. off', '~ leave'].join(', '),
    ...(roster.pay ? ['', `Pay  ${moneyText(roster.pay.total, roster.currency)}`] : []),
    ...listed('Open shifts', open, MAX_SHOWN.changes),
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

export function suggestionLines({ summary, candidates, blocked }: Suggestions): string[] {
  const signed = (amount: number, text: string): string => (amount > 0 ? `+${text}` : text);
  const figures = aligned(
    candidates.map(({ name, cost, pay }) => [
      name,
      `cost ${signed(cost, readable(cost))}`,
      ...(pay === undefined ? [] : [`pay ${signed(pay, moneyText(pay))}`]),
    ]),
  );
  const able = candidates.flatMap(({ instead, reasons }, k) => [
    figures[k] + (instead === undefined ? '' : `  in place of their ${instead}`),
    ...reasons.map(({ message }) => `    ${message}`),
  ]);
  const others = blocked.flatMap(({ name, reasons }) => [name, ...reasons.map(({ message }) => `    ${message}`)]);
  return [
    summary,
    ...(able.length > 0
      ? listed('Can take it, the cheapest first', able, Infinity)
      : ['', 'Nobody can take it without breaking a hard rule.']),
    ...listed('Cannot take it', others, Infinity),
  ];
}
