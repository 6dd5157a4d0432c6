import { total } from '@nint/problems/common';
import { unitsOf } from '../timetable';
import { conditionsOn, type Rule } from './rule';

/** The chosen modes together spend no more of a budget than it holds. */
export const budget: Rule = {
  name: 'budget',
  review(table, findings) {
    const { tasks, budgets } = table.shop;
    const spent = budgets.map(() => 0);
    for (let t = 0; t < tasks.length; t++) for (const { of, units } of table.mode(t).spends) spent[of] += units;
    budgets.forEach(({ id, limit }, b) => {
      if (spent[b] > limit)
        findings.breach(() => ({
          resource: id,
          message: `The tasks spend ${spent[b]} of ${id}, whose limit is ${limit}.`,
        }));
    });
  },
  compile(program) {
    const { tasks, budgets } = program.shop;
    budgets.forEach(({ id, limit }, b) =>
      program.atMost(
        `budget.${id}`,
        total(tasks.map((_, t) => program.overModes(t, ({ spends }) => unitsOf(spends, b)))),
        limit,
      ),
    );
  },
  conditions: (shop) =>
    conditionsOn(
      shop,
      'budgets',
      ({ id, limit }) => ({ resource: id, message: `At most ${limit} of ${id} may be spent.` }),
      { limit: Infinity },
    ),
};
