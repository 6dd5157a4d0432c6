// The tables that have a row for each person: their load, their hours against contract, and their pay.
import type { Costs, EmployeeOverview, Pay, RosterOverview } from '@nint/problems/kinds';
import { moneyText, readable } from '../figures';
import type { DayView, RosterView } from '../roster-view';
import { type Content, folded, type Html, markup, section, table } from './html';

const DAYS_IN_WEEK = 7;
/** A table of more weeks is folded. */
const FEW_WEEKS = 9;

/** With the grade after the name, where anyone has one. */
function peopleTable(
  { employees }: RosterOverview,
  headers: string[],
  cellsOf: (employee: EmployeeOverview) => Content[],
  textColumns = 0,
  last: Content[] = [],
): Html {
  const graded = (cell: string): string[] => (employees.some(({ grade }) => grade) ? [cell] : []);
  const rows = employees.map((employee) => [employee.name, ...graded(employee.grade ?? ''), ...cellsOf(employee)]);
  const total = last.length > 0 ? [[markup`<b>In all</b>`, ...graded(''), ...last]] : [];
  const lead = ['Who', ...graded('Grade')];
  return markup`<div class="people">${table([...lead, ...headers], [...rows, ...total], lead.length + textColumns)}</div>`;
}

export function loadSection(roster: RosterOverview, { byEmployee = [] }: Costs): Content {
  const longest = roster.employees.reduce((most, { hours }) => Math.max(most, hours), 1);
  const costs = new Map(byEmployee.map(({ employee, cost }) => [employee, cost]));
  const cellsOf = ({ id, skills, shifts, hours, nights, weekends, away }: EmployeeOverview): Content[] => [
    skills.join(', '),
    markup`<svg width="160" height="10" aria-hidden="true"><rect class="bar" height="10" width="${((160 * hours) / longest).toFixed(1)}"/></svg><span class="amount">${readable(hours)}</span>`,
    ...[shifts, nights, weekends, away.length, costs.get(id) ?? 0].map(readable),
  ];
  const headers = ['Skills', 'Hours', 'Shifts', 'Nights', 'Weekends', 'Days of leave', 'Cost'];
  return section('load', 'The load on each person', peopleTable(roster, headers, cellsOf, 1));
}

function againstContract(hours: number, due: number | undefined): Content {
  const over = Math.round(100 * (hours - (due ?? hours))) / 100;
  return [
    readable(hours),
    over !== 0 &&
      markup` <small class="${over > 0 ? 'over' : 'under'}">(${over > 0 ? '+' : '−'}${readable(Math.abs(over))})</small>`,
  ];
}

export function weeksSection({ roster, days }: RosterView): Content {
  if (!roster.employees.some(({ weeklyHours }) => weeklyHours?.length)) return null;
  const weeks: DayView[][] = [];
  for (const day of days) {
    if (day.weekday === 'Mon' || weeks.length === 0) weeks.push([]);
    weeks[weeks.length - 1].push(day);
  }
  const hasContracts = roster.employees.some(({ contractHours }) => contractHours !== undefined);
  const cellsOf = ({ contractHours, weeklyHours = [] }: EmployeeOverview): Content[] => {
    const due = (length: number): number | undefined => contractHours && (contractHours * length) / DAYS_IN_WEEK;
    return [
      ...(hasContracts ? [contractHours !== undefined && readable(contractHours)] : []),
      ...weeklyHours.map((hours, k) => againstContract(hours, due(weeks[k].length))),
      againstContract(
        weeklyHours.reduce((sum, hours) => sum + hours, 0),
        due(days.length),
      ),
    ];
  };
  const headers = [
    ...(hasContracts ? ['Contract'] : []),
    ...weeks.map(([first]) => first.label.replace(/ \d{4}$/, '')),
    'In all',
  ];
  const content = markup`<div class="weeks">${peopleTable(roster, headers, cellsOf)}</div>`;
  const note = `Credited leave is included.${hasContracts ? ' In brackets is the difference from the contract, pro rata for a part of a week.' : ''}`;
  return section(
    'weeks',
    'Hours by week',
    markup`<p><small>${note}</small></p>`,
    weeks.length > FEW_WEEKS ? folded(`${weeks.length} weeks`, false, content) : content,
  );
}

export function paySection(roster: RosterOverview): Content {
  if (!roster.pay) return null;
  const cellsOf = (pay: Pay | undefined): string[] =>
    pay ? [pay.wages, pay.premiums, pay.overtime, pay.total].map((amount) => moneyText(amount)) : [];
  const totals = cellsOf(roster.pay).map((text) => markup`<b>${text}</b>`);
  const list = peopleTable(roster, ['Wages', 'Premiums', 'Overtime', 'Pay'], ({ pay }) => cellsOf(pay), 0, totals);
  return section('pay', `Pay${roster.currency ? `, in ${roster.currency}` : ''}`, list);
}
