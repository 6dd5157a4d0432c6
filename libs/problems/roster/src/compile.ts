import { range } from '@nint/numerics';
import { valueOf } from '@nint/problems/common';
import { LineSpaces } from './lines/line-space';
import { choiceCount, OFF, type Roster } from './roster';
import { RosterProgram } from './roster-program';
import { forgivenDays, kindOf, ownerOf, type Rule } from './rules';

/** By employee, the rules that their line alone decides. */
export function rulesByOwner(roster: Roster): Rule[][] {
  const own = roster.employees.map((): Rule[] => []);
  for (const rule of roster.rules) own[ownerOf(rule) ?? -1]?.push(rule);
  return own;
}

/** A roster as a linear model whose least objective, for each roster, is that roster's cost. */
export function compileRoster(roster: Roster): RosterProgram {
  const choices = choiceCount(roster);
  const maker = new LineSpaces(roster);
  // Only to leave out the variables of barred shifts: each rule still writes all its rows.
  const costs = rulesByOwner(roster).map((rules, employee) => maker.of(employee, rules).cellCost);
  const program = new RosterProgram(
    roster,
    (employee, day, choice) => choice === OFF || costs[employee][day * choices + choice] < Infinity,
  );
  roster.rules.forEach((rule, k) => {
    program.prefix = `${rule.kind}_${k}`;
    program.forgivenDays = forgivenDays(roster, rule);
    kindOf(rule).compile(rule, program);
  });
  return program;
}

/** The lines at a point of the compiled model. A day that no rule is about has no variables, and is off. */
export function linesAt(program: RosterProgram, x: ArrayLike<number>): Int16Array[] {
  const { employees, period } = program.roster;
  return employees.map((_, employee) =>
    Int16Array.from(range(0, period.days), (day) =>
      Math.max(
        OFF,
        program.madeChoices(employee, day).findIndex((sum) => valueOf(sum, x) > 0.5),
      ),
    ),
  );
}
