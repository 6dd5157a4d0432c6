import { datesOf } from '../dates';
import { type Job, NEVER, type Shop } from '../shop';
import { momentText } from '../timetable';
import { conditionsOn, type Rule } from './rule';

function demand(shop: Shop, { id, deadline }: Job): string {
  return `Job ${id} must end by ${datesOf(shop).moment(deadline, 'end')}`;
}

/** A job ends by its deadline. */
export const deadline: Rule = {
  name: 'deadline',
  review({ shop, jobEnds }, findings) {
    shop.jobs.forEach((job, j) => {
      if (jobEnds[j] > job.deadline)
        findings.breach(() => ({
          job: job.id,
          message: `${demand(shop, job)}, but it ends ${momentText(shop, jobEnds[j], 'end')}.`,
        }));
    });
  },
  compile(program) {
    const { tasks, jobs } = program.shop;
    tasks.forEach(({ id, job }, t) => program.atMost(`deadline.${id}`, program.ends[t], jobs[job].deadline));
  },
  conditions: (shop) =>
    conditionsOn(shop, 'jobs', (job) => job.deadline < NEVER && { job: job.id, message: `${demand(shop, job)}.` }, {
      deadline: NEVER,
    }),
};
