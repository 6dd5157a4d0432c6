import { range } from '@nint/numerics';
import { costOfBreach, total } from '@nint/problems/common';
import { choiceOn, type Roster } from '../roster';
import { choiceName, dayName, nameOf, shiftNames } from '../wording';
import type { PersonalRule, RuleKind } from './rule-kind';

/** Shifts that may not be worked on the day after another. */
export interface Succession extends PersonalRule {
  readonly kind: 'forbiddenSuccession';
  /** For each choice, the shifts that may not follow it. */
  readonly banned: readonly (readonly number[])[];
}

function daysWithEve({ period }: Roster): number[] {
  return range(period.historyDays > 0 ? 0 : 1, period.days);
}

/** For each choice, the first one that bans the same shifts. */
function classesOf({ banned }: Succession): number[] {
  const keys = banned.map((shifts) => shifts.join());
  return keys.map((key) => keys.indexOf(key));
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
      .filter((day) => rule.banned[on(day - 1)].includes(on(day)))
      .map((day) => ({ employee, day, amount: 1, explain: () => explain(day) }));
  },

  shape(rule, _roster, terms) {
    const classes = classesOf(rule);
    terms.addMachine({
      key: `succession ${rule.weight} ${rule.banned.join(';')}`,
      next: (_state, _day, choice) => classes[choice],
      cost: (state, _day, choice) => costOfBreach(rule.weight, Number(rule.banned[state].includes(choice))),
    });
  },

  compile(rule, program) {
    const classes = classesOf(rule);
    for (const first of new Set(classes)) {
      const alike = range(0, classes.length).filter((choice) => classes[choice] === first);
      for (const day of rule.banned[first].length > 0 ? daysWithEve(program.roster) : []) {
        const before = alike.map((choice) => program.has(rule.employee, day - 1, choice));
        const after = rule.banned[first].map((choice) => program.has(rule.employee, day, choice));
        program.forbid(`${day}_${first}`, total([...before, ...after]), 1, rule.weight);
      }
    }
  },
};
