import { kept, range, sumOver } from '@nint/numerics';
import {
  type Assignment,
  type Change,
  type CoverOverview,
  type RosterOverview,
  type ScheduleVerdict,
  totalsBy,
} from '@nint/problems/common';
import { findingsOf } from './assess';
import { type Grid, MINUTES_IN_HOUR, OFF, type Roster, shiftOf } from './roster';
import { headcount } from './rules/cover';
import { measured, minutesWorked, nightsWorked, shiftsWorked, weekendsWorked } from './rules/measures';
import { MILLISECONDS_IN_MINUTE, placeOf } from './wording';

function assignmentsOf(roster: Roster, grid: Grid): Assignment[] {
  const days = range(0, roster.period.days);
  return roster.employees.flatMap(({ id }, e) =>
    days
      .filter((day) => grid[e][day] !== OFF)
      .map((day) => ({ employee: id, day, shift: shiftOf(roster, grid[e][day]).id })),
  );
}

function changesOf(roster: Roster, published: Grid, grid: Grid): Change[] {
  return range(0, roster.period.days).flatMap((day) =>
    roster.employees.flatMap(({ id }, e) => {
      const [from, to] = [published[e][day], grid[e][day]];
      const shifts = {
        ...(from !== OFF && { before: shiftOf(roster, from).id }),
        ...(to !== OFF && { after: shiftOf(roster, to).id }),
      };
      return from === to ? [] : [{ employee: id, day, ...shifts }];
    }),
  );
}

function coverOf(roster: Roster, grid: Grid): CoverOverview[] {
  type Draft = { -readonly [Key in keyof CoverOverview]: CoverOverview[Key] };
  const posts = new Map<string, Draft>();
  for (const rule of roster.rules) {
    if (rule.kind !== 'cover') continue;
    const { day, shift, skill } = rule;
    const post = kept(posts, `${day} ${shift} ${skill ?? ''}`, (): Draft => ({
      day,
      shift: shiftOf(roster, shift).id,
      ...(skill !== null && { skill }),
      present: headcount(rule, roster, grid),
    }));
    post[rule.isWanted ? 'wanted' : rule.side] = rule.limit;
  }
  return [...posts.values()].sort((a, b) => a.day - b.day);
}

function overviewOf(roster: Roster, grid: Grid): RosterOverview {
  const { days, start, timeZone, historyDays } = roster.period;
  const away = roster.employees.map(() => new Set<number>());
  let frozenDays = 0;
  for (const rule of roster.rules) {
    if (rule.kind === 'leave') for (const day of range(rule.first, rule.last + 1)) away[rule.employee].add(day);
    if (rule.kind === 'frozen') frozenDays = rule.choices.length;
  }
  const isoTimes = (minutes: (number | null)[]): string[] =>
    minutes.flatMap((minute) =>
      minute === null || start === null
        ? []
        : [new Date(minute * MILLISECONDS_IN_MINUTE).toISOString().replace('.000', '')],
    );
  const shifts = roster.shifts.map(({ id, name, isNight, clock, occurrences }) => {
    const own = occurrences.slice(historyDays);
    const times = { starts: isoTimes(own.map((day) => day.start)), ends: isoTimes(own.map((day) => day.end)) };
    return {
      id,
      name,
      night: isNight,
      ...(clock !== null && { clock }),
      minutes: own.map((day) => day.paidMinutes),
      ...times,
    };
  });
  const measures = [shiftsWorked(roster, null), minutesWorked(roster), nightsWorked(roster), weekendsWorked(roster)];
  const employees = roster.employees.map(({ id, name, skills }, e) => {
    const [count, minutes, nights, weekends] = measures.map((measure) => measured(measure, grid[e]));
    return {
      id,
      name,
      skills,
      shifts: count,
      hours: minutes / MINUTES_IN_HOUR,
      nights,
      weekends,
      away: [...away[e]].sort((a, b) => a - b),
    };
  });
  return {
    name: roster.name,
    days,
    ...(start !== null && { start }),
    timeZone,
    frozenDays,
    shifts,
    employees,
    cover: coverOf(roster, grid),
  };
}

export function explainRoster(roster: Roster, grid: Grid): ScheduleVerdict {
  const remarks = findingsOf(roster, grid)
    .sort((a, b) => (a.day ?? roster.period.days) - (b.day ?? roster.period.days))
    .map(({ rule, employee, day, cost, explain }) => ({
      rule: rule.kind,
      ...placeOf(roster, employee, day),
      cost,
      message: explain(),
    }));
  const items = remarks.filter(({ cost }) => cost < Infinity);
  const violations = remarks.flatMap(({ cost, ...remark }) => (cost === Infinity ? [remark] : []));
  return {
    feasible: violations.length === 0,
    objective: sumOver(items, ({ cost }) => cost),
    violations,
    explanation: {
      schedule: { assignments: assignmentsOf(roster, grid) },
      ...(roster.published && { changes: changesOf(roster, roster.published, grid) }),
      costs: {
        byRule: totalsBy(items, 'rule'),
        byEmployee: totalsBy(items, 'employee'),
        byDay: totalsBy(items, 'day'),
        items,
      },
      roster: overviewOf(roster, grid),
    },
  };
}
