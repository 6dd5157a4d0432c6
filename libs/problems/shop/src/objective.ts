// The objective in the form that searches need. The rules have the last word on every schedule.
import { type Job, NEVER, type Shop, type Weights } from './shop';

/** What a job costs if it ends at a time. It never falls as the time grows. */
export function jobCost(weights: Weights, { release, due, priority }: Job, end: number): number {
  const lateness = end > due ? weights.tardiness * (end - due) + weights.lateJobs : 0;
  return priority * (lateness + weights.flowTime * Math.max(0, end - release));
}

/** Whether only precedences, capacities and budgets bind, and only the makespan counts. */
export function isClassic({ weights, jobs, tasks, precedences, resources, frozenBefore }: Shop): boolean {
  return (
    weights.makespan > 0 &&
    weights.flowTime === 0 &&
    frozenBefore === 0 &&
    jobs.every(
      ({ due, deadline }) => deadline === NEVER && (due === NEVER || weights.tardiness + weights.lateJobs === 0),
    ) &&
    precedences.every(({ maxLag }) => maxLag === NEVER) &&
    resources.every(({ calendar, setups }) => calendar < 0 && setups < 0) &&
    tasks.every(
      ({ pin, published, modes }) => !pin && !published && modes.every(({ cost }) => cost * weights.modeCost === 0),
    )
  );
}
