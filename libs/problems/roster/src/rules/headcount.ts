import { type Sum, times, total } from '@nint/problems/common';
import { type Grid, OFF, type Workplace } from '../workplace';
import type { RosterProgram } from '../roster-program';
import type { Headcount, HeadcountLimit } from './rule-kind';

/** 1 for an employee who counts, −1 for one who counts against, and else 0. */
export function signOf({ skill, people }: Headcount, roster: Workplace, employee: number): number {
  if (skill !== null && !roster.employees[employee].skills.includes(skill)) return 0;
  return people === null ? 1 : Number(people.added.includes(employee)) - Number(people.subtracted.includes(employee));
}

/** Whether a choice on a day puts someone who counts among the headcount. */
export function isCounted({ slots, skill, site }: Headcount, roster: Workplace, day: number, choice: number): boolean {
  for (const duty of roster.choices[choice]) {
    if ((site !== null && duty.site !== site) || (skill !== null && roster.oneSkillAtATime && duty.skill !== skill))
      continue;
    for (const slot of slots) if (slot.shift === duty.shift && slot.day === day) return true;
  }
  return false;
}

/** In order. */
export function daysOf({ slots }: Headcount): number[] {
  return slots.length === 1 ? [slots[0].day] : [...new Set(slots.map(({ day }) => day))].sort((a, b) => a - b);
}

/** For a grid that is being verified: by day × choices + choice, the people who have that choice. */
const tallies = new WeakMap<Grid, Int32Array>();

/** Runs many checks of one grid, which must not change meanwhile, with its people counted only once. */
export function withTally<T>({ choices, period }: Workplace, grid: Grid, checks: () => T): T {
  const tally = new Int32Array(period.days * choices.length);
  for (const line of grid) for (let day = 0; day < period.days; day++) tally[day * choices.length + line[day]]++;
  tallies.set(grid, tally);
  try {
    return checks();
  } finally {
    tallies.delete(grid);
  }
}

export function countOf(headcount: Headcount, roster: Workplace, grid: Grid): number {
  const { slots, skill, site, people } = headcount;
  const choices = roster.choices.length;
  const isPlain = slots.length === 1 && choices === roster.shifts.length + 1 && (skill ?? site ?? people) === null;
  const tallied = isPlain ? tallies.get(grid)?.[slots[0].day * choices + slots[0].shift] : undefined;
  if (tallied !== undefined) return tallied;
  // This runs for every row of every verification. Any choice up to the last shift is that shift alone.
  const [onlyShift, lastShift] = [
    slots.length === 1 ? slots[0].shift : OFF,
    slots.length === 1 ? roster.shifts.length : OFF,
  ];
  let count = 0;
  for (const day of daysOf(headcount)) {
    for (let employee = 0; employee < grid.length; employee++) {
      const choice = grid[employee][day];
      if ((choice > lastShift || choice === onlyShift) && isCounted(headcount, roster, day, choice))
        count += signOf(headcount, roster, employee);
    }
  }
  return count;
}

/** The day on which a limit is settled. One that counts no shift is settled on no day. */
export function lastDayOf({ headcount }: HeadcountLimit): number {
  return daysOf(headcount).at(-1) ?? Infinity;
}

export function compileLimits(limits: readonly HeadcountLimit[], program: RosterProgram): void {
  const { roster } = program;
  limits.forEach((limit, k) => {
    if (lastDayOf(limit) < program.forgivenDays) return;
    const { headcount } = limit;
    const present = roster.employees.flatMap((_, employee): Sum[] => {
      const sign = signOf(headcount, roster, employee);
      return (sign === 0 ? [] : daysOf(headcount)).map((day) =>
        times(
          sign,
          program.hasAny(employee, day, (choice) => isCounted(headcount, roster, day, choice)),
        ),
      );
    });
    program.limit(limits.length > 1 ? `${program.prefix}.${k}` : program.prefix, total(present), limit);
  });
}
