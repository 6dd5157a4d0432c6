// The rules that no row of `rules` states, but that follow from the other tables.
import { range } from '@nint/numerics';
import { joined } from '@nint/tables';
import { ownTerms } from '../lines/line-terms';
import { choiceCount, type Roster, weekdayOf } from '../roster';
import { isFairness, ownerOf, type Rule } from '../rules';
import { fairnessTerms } from '../rules/fairness';
import { misfitChoices } from '../rules/posts';
import { dayName, WEEKDAYS } from '../wording';
import type { EmployeeRow } from './read-employees';
import type { ShiftRow } from './read-shifts';
import type { Names } from './reading';

const DAYS_NAMED = 4;

/** The hard rules that the shifts themselves bring: skills, successions, and no overlap. */
export function shiftRules(rows: readonly ShiftRow[], { shifts, employees }: Roster, names: Names): Rule[] {
  const needed = rows.map((row) => row.named('skill', 'skill', names.skills));
  const banned = [
    [],
    ...rows.map((row) => row.allNamed('notFollowedBy', 'shift', names.shifts)?.sort((a, b) => a - b) ?? []),
  ];
  const mayOverlap = shifts.some(({ occurrences }) =>
    occurrences.some(({ end }, k) =>
      shifts.some((next) => (next.occurrences[k + 1]?.start ?? Infinity) < (end ?? -Infinity)),
    ),
  );
  return employees.flatMap(({ skills: own }, employee) => {
    const rules: Rule[] = needed.flatMap((skill, k) =>
      skill === null || own.includes(skill) ? [] : [{ kind: 'skill', employee, shift: k + 1, skill, weight: null }],
    );
    if (banned.some((next) => next.length > 0))
      rules.push({ kind: 'forbiddenSuccession', employee, banned, weight: null });
    if (mayOverlap) rules.push({ kind: 'minRestHours', employee, minutes: 0, weight: null });
    return rules;
  });
}

/** Where, and in which posts, each employee can work. A roster whose cover names no site passes over the employees'. */
export function postRules(rows: readonly EmployeeRow[], roster: Roster, names: Names): Rule[] {
  return rows.flatMap((row, employee) => {
    const barred = misfitChoices(roster, roster.employees[employee].skills);
    const sites = names.sites.size > 0 ? row.allNamed('sites', 'site', names.sites) : null;
    const rules: Rule[] = barred.length > 0 ? [{ kind: 'post', employee, barred, weight: null }] : [];
    return sites ? [...rules, { kind: 'onlySites', employee, sites, weight: null }] : rules;
  });
}

/** Such as "Saturdays and Sundays", or the first few dates. */
function daysName(roster: Roster, days: readonly number[]): string {
  if (days.length === roster.period.days) return 'any day';
  const weekdays = new Set(days.map((day) => weekdayOf(roster, day)));
  const isWeekly =
    range(0, roster.period.days).filter((day) => weekdays.has(weekdayOf(roster, day))).length === days.length;
  if (isWeekly && days.length > weekdays.size)
    return joined(
      [...weekdays].sort().map((weekday) => `${WEEKDAYS[weekday]}s`),
      'and',
    );
  const rest = days.length > DAYS_NAMED ? [`${days.length - DAYS_NAMED} more days`] : [];
  return joined([...days.slice(0, DAYS_NAMED).map((day) => dayName(roster, day)), ...rest], 'and');
}

export function uncoveredWarning(roster: Roster): string {
  const parts = roster.shifts.flatMap(({ name }, k) => {
    const days = roster.uncovered.filter(({ shift }) => shift === k + 1).map(({ day }) => day);
    return days.length > 0 ? [`${name} on ${daysName(roster, days)}`] : [];
  });
  return `There is no row of cover for ${parts.join(', nor for ')}, so any number of people may be put there. The setting closeUncovered bars that.`;
}

/** The rules, with each one of fairness left to those whose hard rules let them do any of its work. */
export function withoutBarredMembers(roster: Roster): Rule[] {
  const choices = choiceCount(roster);
  const lasting = roster.rules.filter(({ kind, weight }) => weight === null && kind !== 'frozen' && kind !== 'pinned');
  const costs = new Map<number, Float64Array>();
  return roster.rules.map((rule) => {
    if (!isFairness(rule)) return rule;
    const { resource } = fairnessTerms(rule, roster);
    const isAble = rule.employees.map((employee) => {
      const own = (): Rule[] => lasting.filter((other) => ownerOf(other) === employee);
      const cellCost = costs.get(employee) ?? ownTerms({ ...roster, frozenDays: 0 }, own()).cellCost;
      costs.set(employee, cellCost);
      return cellCost.some(
        (cost, cell) => cost < Infinity && resource.amount(Math.floor(cell / choices), cell % choices) > 0,
      );
    });
    const able = <T>(items: readonly T[]): T[] => items.filter((_, k) => isAble[k]);
    return isAble.includes(true)
      ? { ...rule, employees: able(rule.employees), carried: rule.carried && able(rule.carried) }
      : rule;
  });
}
