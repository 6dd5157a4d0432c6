import { datesOf } from '../dates';
import type { Rule } from './rule';

/** The time from a job's release to its end, times its priority. */
export const flowTime: Rule = {
  name: 'flowTime',
  review({ shop, jobEnds }, findings) {
    shop.jobs.forEach(({ id, release, priority }, j) => {
      const time = Math.max(0, jobEnds[j] - release);
      findings.charge(shop.weights.flowTime * priority * time, () => ({
        job: id,
        message: `Job ${id} ends ${datesOf(shop).span(time)} after its release.`,
      }));
    });
  },
  compile(program) {
    const { jobs, weights } = program.shop;
    jobs.forEach(({ id, release, priority }, j) => {
      const weight = weights.flowTime * priority;
      if (weight > 0) program.limit(`flow.${id}`, program.endOf(j), { side: 'most', limit: release, weight });
    });
  },
};
