import { kept, range } from '@nint/numerics';
import { costOfBreach, minus, total } from '@nint/problems/common';
import { choiceCount, choiceOn, MINUTES_IN_DAY, occurrenceOf, OFF, type Roster } from '../roster';
import { choiceName, dayName, hours, nameOf } from '../wording';
import type { Breach, Machine, PersonalRule, RuleKind } from './rule-kind';

/** The least time, as it really passes, from the end of one shift to the start of the next. Zero bars overlaps. */
export interface Rest extends PersonalRule {
  readonly kind: 'minRestHours';
  readonly minutes: number;
}

/** Without end where either shift has no clock times. */
function restBetween(roster: Roster, day: number, choice: number, nextDay: number, next: number): number {
  if (choice === OFF || next === OFF || day < -roster.period.historyDays) return Infinity;
  const { end } = occurrenceOf(roster, day, choice);
  const { start } = occurrenceOf(roster, nextDay, next);
  return start === null || end === null ? Infinity : start - end;
}

/** The shifts of a day that start too soon after a choice made `gap` days before. */
function tooSoon({ minutes }: Rest, roster: Roster, day: number, gap: number, earlier: number): number[] {
  return range(1, choiceCount(roster)).filter((next) => restBetween(roster, day - gap, earlier, day, next) < minutes);
}

/** A shift ends within two days of its own midnight, and a change of the clocks may take an hour more. */
function longestGap({ minutes }: Rest): number {
  return Math.floor(minutes / MINUTES_IN_DAY) + 3;
}

/** For each day, gap and earlier choice, the shifts that start too soon. */
function tableOf(rule: Rest, roster: Roster): number[][][][] {
  return range(0, roster.period.days).map((day) =>
    range(1, longestGap(rule) + 1).map((gap) =>
      range(0, choiceCount(roster)).map((earlier) => tooSoon(rule, roster, day, gap, earlier)),
    ),
  );
}

/** A state is the last shift, plus `choices` for each day since; and 0 once no shift could start too soon. */
function machineOf(rule: Rest, roster: Roster, table: number[][][][]): Machine {
  const choices = choiceCount(roster);
  const matters = range(0, longestGap(rule) * choices).map((state) =>
    table.some((gaps) => gaps.slice(Math.floor(state / choices)).some((bans) => bans[state % choices].length > 0)),
  );
  const ends = ['', ...roster.shifts.map(({ occurrences }) => occurrences.map(({ end }) => end).join())];
  const firstAlike = ends.map((end) => ends.indexOf(end));
  const dayKeys = table.map((gaps) => JSON.stringify(gaps));
  return {
    key: `rest ${rule.minutes} ${rule.weight}`,
    dayKey: (day) => dayKeys[day],
    next(state, _day, choice) {
      const next = choice === OFF ? state + choices : firstAlike[choice];
      return matters[next] ? next : 0;
    },
    cost: (state, day, choice) =>
      costOfBreach(rule.weight, Number(table[day][Math.floor(state / choices)][state % choices].includes(choice))),
  };
}

interface Prepared {
  readonly table: number[][][][];
  readonly machine: Machine;
}

const prepared = new WeakMap<Roster, Map<string, Prepared>>();

/** Employees with one limit and weight share these. */
function preparedFor(rule: Rest, roster: Roster): Prepared {
  const known = prepared.get(roster) ?? new Map<string, Prepared>();
  prepared.set(roster, known);
  return kept(known, `${rule.minutes} ${rule.weight}`, () => {
    const table = tableOf(rule, roster);
    return { table, machine: machineOf(rule, roster, table) };
  });
}

export const minRestHours: RuleKind<Rest> = {
  state: (rule, roster) =>
    rule.minutes === 0
      ? `${nameOf(roster, rule)}'s shifts may not overlap.`
      : `${nameOf(roster, rule)} rests at least ${hours(rule.minutes)} between shifts.`,

  check(rule, roster, grid) {
    const { employee } = rule;
    const breaches: Breach[] = [];
    let last = { day: 0, choice: OFF };
    for (const day of range(-roster.period.historyDays, roster.period.days)) {
      const choice = choiceOn(roster.employees[employee], grid[employee], day);
      const rest = restBetween(roster, last.day, last.choice, day, choice);
      const before = last.choice;
      const explain = (): string =>
        `${nameOf(roster, rule)} starts ${choiceName(roster, choice)} on ${dayName(roster, day)} ` +
        (rest < 0 ? 'before the end of' : `only ${hours(rest)} after`) +
        ` ${choiceName(roster, before)}${rule.minutes > 0 ? `; the least rest is ${hours(rule.minutes)}` : ''}.`;
      if (day >= 0 && rest < rule.minutes) breaches.push({ employee, day, amount: 1, explain });
      if (choice !== OFF) last = { day, choice };
    }
    return breaches;
  },

  shape: (rule, roster, terms) => terms.addMachine(preparedFor(rule, roster).machine),

  compile(rule, program) {
    const { employee, weight } = rule;
    preparedFor(rule, program.roster).table.forEach((gaps, day) => {
      for (const [between, bans] of gaps.entries()) {
        for (const [earlier, shifts] of bans.entries()) {
          if (shifts.length === 0) continue;
          const first = day - between - 1;
          const pair = [program.has(employee, first, earlier), ...shifts.map((s) => program.has(employee, day, s))];
          const worked = range(first + 1, day).map((other) => program.works(employee, other));
          program.forbid(`${day}_${between}_${earlier}`, minus(total(pair), ...worked), 1, weight);
        }
      }
    });
  },
};
