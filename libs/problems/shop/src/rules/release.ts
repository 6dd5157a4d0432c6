import { constant } from '@nint/problems/common';
import { momentText } from '../timetable';
import { conditionsOn, type Rule } from './rule';

/** No task starts before its job is released. What has already begun is exempt. */
export const release: Rule = {
  name: 'release',
  review(table, findings) {
    const { shop, starts } = table;
    shop.tasks.forEach(({ id, job, isFrozen }, t) => {
      const { id: jobId, release } = shop.jobs[job];
      if (isFrozen || starts[t] >= release) return;
      findings.breach(() => ({
        task: id,
        job: jobId,
        message: `${table.startText(t)}, before job ${jobId} is released ${momentText(shop, release)}.`,
      }));
    });
  },
  compile(program) {
    const { tasks, jobs } = program.shop;
    tasks.forEach(({ id, job, isFrozen }, t) => {
      if (!isFrozen) program.ordered(`release.${id}`, constant(jobs[job].release), program.starts[t]);
    });
  },
  conditions: (shop) =>
    conditionsOn(
      shop,
      'jobs',
      ({ id, release }) => release > 0 && { job: id, message: `Job ${id} is released ${momentText(shop, release)}.` },
      { release: 0 },
    ),
};
