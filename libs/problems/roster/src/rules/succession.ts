import { range } from '@nint/numerics';
import { costOfBreach, total } from '@nint/problems/common';
import { choiceOn, isAmong, OFF, type Workplace, worksAny } from '../workplace';
import { choiceName, dayName, nameOf, shiftNames } from '../wording';
import type { PersonalRule, RuleKind } from './rule-kind';
import type { RuleReader } from './rule-row';

/** Shifts that may not be worked on the day after another. */
export interface Succession extends PersonalRule {
  readonly kind: 'forbiddenSuccession';
  /** For the day off and for each shift, the shifts that may not follow it. */
  readonly banned: readonly (readonly number[])[];
}

function daysWithEve({ period }: Workplace): number[] {
  return range(period.historyDays > 0 ? 0 : 1, period.days);
}

/** For each choice, the shifts that may not follow it; and the first choice that bans the same. */
function bansOf({ banned }: Succession, { choices }: Workplace): { bans: number[][]; classes: number[] } {
  const bans = choices.map((duties) => [...new Set(duties.flatMap(({ shift }) => banned[shift]))]);
  const keys = bans.map((shifts) => shifts.join());
  return { bans, classes: keys.map((key) => keys.indexOf(key)) };
}

export const forbiddenSuccession: RuleKind<Succession> = {
  state(rule, roster) {
    const bans = rule.banned.flatMap((shifts, choice) =>
      shifts.length > 0 ? [`${shiftNames(roster, shifts)} the day after ${choiceName(roster, choice)}`] : [],
    );
    return `${nameOf(roster, rule)} may not work ${bans.join(', nor ')}.`;
  },

  check(rule, roster, grid) {
    const { employee } = rule;
    const on = (day: number): number => choiceOn(roster.employees[employee], grid[employee], day);
    const explain = (day: number): string =>
      `${nameOf(roster, rule)} works ${choiceName(roster, on(day))} on ${dayName(roster, day)}, ` +
      `the day after ${choiceName(roster, on(day - 1))}.`;
    return daysWithEve(roster)
      .filter((day) => roster.choices[on(day - 1)].some(({ shift }) => worksAny(roster, rule.banned[shift], on(day))))
      .map((day) => ({ employee, day, amount: 1, explain: () => explain(day) }));
  },

  shape(rule, roster, terms) {
    const { bans, classes } = bansOf(rule, roster);
    terms.addAutomaton({
      key: `succession ${rule.weight} ${rule.banned.join(';')}`,
      next: (_state, _day, choice) => classes[choice],
      cost: (state, _day, choice) => costOfBreach(rule.weight, Number(worksAny(roster, bans[state], choice))),
    });
  },

  compile(rule, program) {
    const [{ employee }, { roster }] = [rule, program];
    const { bans, classes } = bansOf(rule, roster);
    for (const first of new Set(classes)) {
      for (const day of bans[first].length > 0 ? daysWithEve(roster) : []) {
        const before = program.hasAny(employee, day - 1, (choice) => classes[choice] === first);
        const after = program.hasAny(employee, day, (choice) => worksAny(roster, bans[first], choice));
        program.forbidOn(day, `_${first}`, total([before, after]), 1, rule.weight);
      }
    }
  },
};

export const readSuccession: RuleReader<Succession> = (row, kind) => {
  row.require('shift');
  const [shifts, next, end] = [row.shifts(), row.shifts('next'), row.roster.shifts.length + 1];
  const banned = range(OFF, end).map((shift) => (isAmong(shifts, shift) ? (next ?? range(1, end)) : []));
  return (employee) => ({ kind, employee, banned, weight: row.weight });
};
