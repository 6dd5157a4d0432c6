// The totals of a line that rules limit. The path search tracks them as its resources.
import { range, sumOver } from '@nint/numerics';
import { minus, type Sum, times, total } from '@nint/problems/common';
import {
  choiceCount,
  choiceOn,
  countAmong,
  DAYS_IN_WEEK,
  type Line,
  OFF,
  paidMinutes,
  type Workplace,
  SATURDAY,
  type Shifts,
  SUNDAY,
  type Timeframe,
  weekdayOf,
} from '../workplace';
import type { RosterProgram } from '../roster-program';
import type { NamedDays } from '../wording';
import type { Resource } from './rule-kind';

/** The number or the paid minutes of some shifts, on some days or on all. */
export interface Work {
  readonly counts: 'shifts' | 'minutes';
  readonly shifts: Shifts;
  readonly on?: NamedDays;
}

/** One total that a rule limits. */
export interface Total {
  readonly resource: Resource;
  /** What counts towards it whatever the roster: earlier days, and credited leave. */
  readonly given: number;
  /** Its first day, which may be one of the history. */
  readonly first: number;
}

export function workDone(roster: Workplace, { counts, shifts, on }: Work, from = 0, to = roster.period.days): Resource {
  const days = on && new Set(on.days);
  const counted = counts === 'shifts' ? roster.choices.map((_, choice) => countAmong(roster, shifts, choice)) : null;
  return {
    key: `${counts} ${shifts} ${on?.days} ${from} ${to}`,
    from,
    to,
    amount(day, choice) {
      if (days && !days.has(day)) return 0;
      return counted ? counted[choice] : paidMinutes(roster, day, choice, shifts);
    },
  };
}

export function nightShifts({ shifts }: Pick<Workplace, 'shifts'>): number[] {
  return shifts.flatMap(({ isNight }, k) => (isNight ? [k + 1] : []));
}

/** A weekend is worked if a shift starts on its Saturday or its Sunday. */
export function weekendsWorked(roster: Workplace): Resource {
  return {
    key: 'weekends',
    from: 0,
    to: roster.period.days,
    amount: (day, choice) => Number(choice !== OFF && weekdayOf(roster, day) >= SATURDAY),
    joinsDayBefore: (day) => day > 0 && weekdayOf(roster, day) === SUNDAY,
  };
}

/** The total of a line, up to a day. */
export function measured(resource: Resource, line: Line, end = resource.to): number {
  let sum = 0;
  for (let day = resource.from; day < Math.min(end, resource.to); day++) {
    if (line[day] !== OFF && !(resource.joinsDayBefore?.(day) && line[day - 1] !== OFF))
      sum += resource.amount(day, line[day]);
  }
  return sum;
}

/** What counts as done on a resource's days: credited hours towards all hours, and else the shifts lost to a sick call. */
export function credited(roster: Workplace, employee: number, work: Work, resource: Resource): number {
  const isAllHours = work.counts === 'minutes' && work.shifts === null && !work.on;
  return sumOver(roster.employees[employee].credits, ({ day, minutes, lost = OFF }) =>
    day < resource.from || day >= resource.to ? 0 : isAllHours ? minutes : resource.amount(day, lost),
  );
}

/**
 * An employee's totals of some work over a timeframe. Weeks and windows reach into the history. A least holds only
 * where all the days are known, and credited leave helps it.
 */
export function totalsOver(
  roster: Workplace,
  employee: number,
  work: Work,
  timeframe: Timeframe,
  side: 'least' | 'most',
): Total[] {
  const { days, historyDays } = roster.period;
  const length = timeframe === 'period' ? days : timeframe === 'week' ? DAYS_IN_WEEK : timeframe;
  let firsts = [0];
  if (timeframe === 'week')
    firsts = range(0, Math.ceil((days + roster.firstWeekday) / length)).map((k) => k * length - roster.firstWeekday);
  // Where no window is wholly known, all that is known must still keep a most.
  else if (timeframe !== 'period')
    firsts = range(Math.min(Math.max(1 - length, -historyDays), days - length), days - length + 1);
  return firsts
    .filter((first) => side === 'most' || (first >= -historyDays && first + length <= days))
    .map((first) => {
      const resource = workDone(roster, work, Math.max(0, first), Math.min(first + length, days));
      const earlier = sumOver(range(Math.max(first, -historyDays), 0), (day) =>
        resource.amount(day, choiceOn(roster.employees[employee], [], day)),
      );
      return { resource, first, given: earlier + (side === 'least' ? credited(roster, employee, work, resource) : 0) };
    });
}

export function compileResource(resource: Resource, employee: number, program: RosterProgram): Sum {
  const daily = range(resource.from, resource.to).map((day) => {
    const choices = range(1, choiceCount(program.roster));
    const added = total(
      choices.map((choice) => times(resource.amount(day, choice), program.has(employee, day, choice))),
    );
    if (!resource.joinsDayBefore?.(day)) return added;
    // alone = added · (1 − before), for amounts of 0 and 1
    const place = `${employee}_${day}`;
    const alone = program.variable(`${program.prefix}.alone_${place}`, 1);
    program.forbid(`${place}_a`, minus(added, program.works(employee, day - 1), alone), 0, null);
    program.forbid(`${place}_b`, minus(alone, added), 0, null);
    program.forbid(`${place}_c`, minus(alone, program.has(employee, day - 1, OFF)), 0, null);
    return alone;
  });
  return total(daily);
}
