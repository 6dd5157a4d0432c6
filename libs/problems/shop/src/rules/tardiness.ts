import { datesOf } from '../dates';
import type { Rule } from './rule';

/** The time by which a job ends after its due date, times its priority. */
export const tardiness: Rule = {
  name: 'tardiness',
  review({ shop, jobEnds }, findings) {
    shop.jobs.forEach(({ id, due, priority }, j) => {
      const delay = Math.max(0, jobEnds[j] - due);
      findings.charge(shop.weights.tardiness * priority * delay, () => ({
        job: id,
        message: `Job ${id} is ${datesOf(shop).span(delay)} late.`,
      }));
    });
  },
  compile(program) {
    const { jobs, weights, horizon } = program.shop;
    jobs.forEach(({ id, due, priority }, j) => {
      const weight = weights.tardiness * priority;
      if (weight > 0 && due < horizon)
        program.limit(`due.${id}`, program.endOf(j), { side: 'most', limit: due, weight });
    });
  },
};
