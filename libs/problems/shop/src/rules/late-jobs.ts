import { constant, minus } from '@nint/problems/common';
import { datesOf } from '../dates';
import type { Rule } from './rule';

/** Each job that misses its due date counts with its priority, however late it is. */
export const lateJobs: Rule = {
  name: 'lateJobs',
  review({ shop, jobEnds }, findings) {
    shop.jobs.forEach(({ id, due, priority }, j) => {
      if (jobEnds[j] > due)
        findings.charge(shop.weights.lateJobs * priority, () => ({
          job: id,
          message: `Job ${id} misses its due date, ${datesOf(shop).moment(due, 'end')}.`,
        }));
    });
  },
  compile(program) {
    const { jobs, weights, horizon } = program.shop;
    jobs.forEach(({ id, due, priority }, j) => {
      if (weights.lateJobs * priority === 0 || due >= horizon) return;
      const late = program.choice(`late.${id}`);
      program.atMostIf(`late.${id}`, minus(constant(1), late), minus(program.endOf(j), constant(due)), horizon - due);
      program.charge(weights.lateJobs * priority, late);
    });
  },
};
