// All that is needed to show a roster without its input.
import { kept, range, sumOver } from '@nint/numerics';
import type {
  Absence,
  CoverOverview,
  EmployeeOverview,
  Pay,
  RosterOverview,
  ShiftOverview,
} from '@nint/problems/common';
import { DAYS_IN_WEEK, type Grid, MINUTES_IN_HOUR, OFF, paidMinutes, type Roster, shiftOf } from './roster';
import { isCover } from './rules';
import { presentFor } from './rules/cover';
import { countOf } from './rules/headcount';
import { type Earnings, earningsOf, hasMoney } from './rules/pay';
import { measured, nightShifts, weekendsWorked, workDone } from './rules/resources';
import { MILLISECONDS_IN_MINUTE } from './wording';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

function coverOf(roster: Roster, grid: Grid): CoverOverview[] {
  const idOf = ({ shift }: { shift: number }): string => shiftOf(roster, shift).id;
  const demands = new Map<string, Mutable<CoverOverview>>();
  for (const rule of roster.rules.filter(isCover)) {
    const { day, skill, site, time, slots = [rule] } = rule;
    const place = {
      day,
      shift: time ? '' : slots.map(idOf).join('|'),
      ...(time && { from: time.from, to: time.to }),
      ...(site !== undefined && { site }),
      ...(skill !== null && { skill }),
    };
    const key = JSON.stringify([place, time && slots]);
    const demand = kept(demands, key, (): Mutable<CoverOverview> => ({
      ...place,
      present: presentFor(rule, roster, grid),
    }));
    demand[rule.isWanted ? 'wanted' : rule.side] = rule.limit;
    if (rule.kind === 'openShift' && demand.present < rule.limit) demand.open = rule.limit - demand.present;
  }
  const uncovered = roster.uncovered.flatMap((slot) => {
    const present = countOf({ slots: [slot], skill: null, site: null, people: null }, roster, grid);
    return present > 0 ? [{ day: slot.day, shift: idOf(slot), present }] : [];
  });
  return [...demands.values(), ...uncovered].sort((a, b) => a.day - b.day);
}

function shiftsOf({ shifts, period }: Roster): ShiftOverview[] {
  const isoTimes = (minutes: (number | null)[]): string[] =>
    minutes.flatMap((minute) =>
      minute === null || period.start === null
        ? []
        : [new Date(minute * MILLISECONDS_IN_MINUTE).toISOString().replace('.000', '')],
    );
  return shifts.map(({ id, name, isNight, clock, occurrences }) => {
    const own = occurrences.slice(period.historyDays);
    return {
      id,
      name,
      night: isNight,
      ...(clock !== null && { clock }),
      minutes: own.map((day) => day.paidMinutes),
      starts: isoTimes(own.map((day) => day.start)),
      ends: isoTimes(own.map((day) => day.end)),
    };
  });
}

function payFrom(earnings: readonly Earnings[]): Pay {
  const cents = (amount: number): number => Math.round(100 * amount) / 100;
  const [wages, premiums, overtime] = (['wages', 'premiums', 'overtime'] as const).map((part) =>
    sumOver(earnings, (one) => one[part]),
  );
  return {
    wages: cents(wages),
    premiums: cents(premiums),
    overtime: cents(overtime),
    total: cents(wages + premiums + overtime),
  };
}

/** By employee. */
function absencesOf({ employees, rules }: Roster): Absence[][] {
  const own = employees.map(() => new Map<string, number[]>());
  for (const rule of rules)
    if (rule.kind === 'leave')
      kept(own[rule.employee], rule.reason ?? 'leave', () => []).push(...range(rule.first, rule.last + 1));
  return own.map((reasons) => [...reasons].map(([reason, days]) => ({ reason, days })));
}

function weeklyHoursOf(roster: Roster, employee: number, grid: Grid): number[] {
  const { firstWeekday, period } = roster;
  const minutes = new Array<number>(Math.ceil((firstWeekday + period.days) / DAYS_IN_WEEK)).fill(0);
  const weekOf = (day: number): number => Math.floor((firstWeekday + day) / DAYS_IN_WEEK);
  for (let day = 0; day < period.days; day++) minutes[weekOf(day)] += paidMinutes(roster, day, grid[employee][day]);
  for (const credit of roster.employees[employee].credits)
    if (grid[employee][credit.day] === OFF) minutes[weekOf(credit.day)] += credit.minutes;
  return minutes.map((total) => total / MINUTES_IN_HOUR);
}

function employeesOf(roster: Roster, grid: Grid): EmployeeOverview[] {
  const resources = [
    workDone(roster, { counts: 'shifts', shifts: null }),
    workDone(roster, { counts: 'minutes', shifts: null }),
    workDone(roster, { counts: 'shifts', shifts: nightShifts(roster) }),
    weekendsWorked(roster),
  ];
  const absences = absencesOf(roster);
  return roster.employees.map(({ id, name, skills, grade, contractHours }, e) => {
    const [shifts, minutes, nights, weekends] = resources.map((resource) => measured(resource, grid[e]));
    return {
      id,
      name,
      skills,
      shifts,
      hours: minutes / MINUTES_IN_HOUR,
      nights,
      weekends,
      away: [...new Set(absences[e].flatMap(({ days }) => days))].sort((a, b) => a - b),
      absences: absences[e],
      ...(grade !== undefined && { grade }),
      ...(contractHours !== undefined && { contractHours }),
      weeklyHours: weeklyHoursOf(roster, e, grid),
      ...(hasMoney(roster) && { pay: payFrom([earningsOf(roster, e, grid[e])]) }),
    };
  });
}

export function overviewOf(roster: Roster, grid: Grid): RosterOverview {
  const { name, period, holidays, currency } = roster;
  return {
    name,
    days: period.days,
    ...(period.start !== null && { start: period.start }),
    timeZone: period.timeZone,
    frozenDays: roster.rules.find((rule) => rule.kind === 'frozen')?.choices.length ?? 0,
    shifts: shiftsOf(roster),
    employees: employeesOf(roster, grid),
    cover: coverOf(roster, grid),
    holidays,
    ...(hasMoney(roster) && { pay: payFrom(grid.map((line, e) => earningsOf(roster, e, line))) }),
    ...(currency !== null && { currency }),
  };
}
