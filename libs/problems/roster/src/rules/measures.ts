import { range, sumOver } from '@nint/numerics';
import { minus, type Sum, times, total } from '@nint/problems/common';
import { choiceCount, isAmong, type Line, OFF, paidMinutes, type Roster, SATURDAY, SUNDAY, weekdayOf } from '../roster';
import type { RosterProgram } from '../roster-program';
import type { Measure } from './rule-kind';

export function shiftsWorked(roster: Roster, shifts: readonly number[] | null): Measure {
  const amount: Measure['amount'] = (_day, choice) => Number(isAmong(shifts, choice));
  return { key: `shifts ${shifts}`, from: 0, to: roster.period.days, amount };
}

export function nightsWorked(roster: Roster): Measure {
  const nights = roster.shifts.flatMap(({ isNight }, k) => (isNight ? [k + 1] : []));
  return shiftsWorked(roster, nights);
}

export function minutesWorked(roster: Roster, from = 0, to = roster.period.days): Measure {
  return { key: `minutes ${from} ${to}`, from, to, amount: (day, choice) => paidMinutes(roster, day, choice) };
}

/** A weekend is worked if a shift starts on its Saturday or its Sunday. */
export function weekendsWorked(roster: Roster): Measure {
  return {
    key: 'weekends',
    from: 0,
    to: roster.period.days,
    amount: (day, choice) => Number(choice !== OFF && weekdayOf(roster, day) >= SATURDAY),
    joinsDayBefore: (day) => day > 0 && weekdayOf(roster, day) === SUNDAY,
  };
}

export function measured(measure: Measure, line: Line): number {
  let sum = 0;
  for (let day = measure.from; day < measure.to; day++) {
    if (line[day] !== OFF && !(measure.joinsDayBefore?.(day) && line[day - 1] !== OFF))
      sum += measure.amount(day, line[day]);
  }
  return sum;
}

/** The minutes of leave that count as worked, on the days of a measure. */
export function creditedMinutes(roster: Roster, employee: number, { from, to }: Pick<Measure, 'from' | 'to'>): number {
  return sumOver(roster.employees[employee].credits, ({ day, minutes }) => (day >= from && day < to ? minutes : 0));
}

export function compileMeasure(measure: Measure, employee: number, program: RosterProgram): Sum {
  const daily = range(measure.from, measure.to).map((day) => {
    const shifts = range(1, choiceCount(program.roster));
    const added = total(shifts.map((choice) => times(measure.amount(day, choice), program.has(employee, day, choice))));
    if (!measure.joinsDayBefore?.(day)) return added;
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
