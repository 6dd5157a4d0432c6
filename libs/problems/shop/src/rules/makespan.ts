import { NONE } from '../shop';
import { momentText } from '../timetable';
import type { Rule } from './rule';

/** The time from the start of the plan to the end of its last task. */
export const makespan: Rule = {
  name: 'makespan',
  review({ shop, makespan }, findings) {
    findings.charge(shop.weights.makespan * makespan, () => ({
      message: `The last task ends ${momentText(shop, makespan, 'end')}.`,
    }));
  },
  compile(program) {
    const { weights } = program.shop;
    if (weights.makespan > 0) program.charge(weights.makespan, program.endOf(NONE));
  },
};
