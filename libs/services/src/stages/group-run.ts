import {
  isJobError,
  type JobRecord,
  type Outcome,
  pack,
  type Packed,
  settingsOfJob,
  type StoredPlan,
  type StoredProblem,
  unpack,
} from '@nint/jobs';
import { improves } from '@nint/model';
import { kindNamed, type SearchPlan } from '@nint/problems/kinds';
import { SharedIncumbent, type LaneEvent, type RunEnd, type Settings } from '@nint/runtime';
import type { Runtime } from '../host/runtime';
import { unpackPlan } from '../stored-plan';
import type { CandidateSender } from '../tasks/candidate-sender';
import { type Lease, persist } from '../tasks/lease';
import type { ThreadPool } from '../thread-pool';

/** A group whose work is used up still gets this much, to end in the ordinary way. */
const LEAST_WORK = 0.001;

/** One group of a job's lanes on one thread: its candidates go to rounding, and the other groups' solutions come to it. */
export class GroupRun {
  /** The best objective that the lanes have found or been given. */
  private known = Infinity;
  private isFetching = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly threads: ThreadPool,
    private readonly sender: CandidateSender,
    private readonly lease: Lease,
  ) {}

  async run(): Promise<Outcome> {
    const { lease, runtime } = this;
    const [search] = await Promise.allSettled([lease.job.analysis ? this.analyse() : this.search()]);
    lease.stop();
    // A proof or the time limit may end the job only once its solution is stored.
    const unsent = await this.sender.finish(lease.leaving);
    if (unsent) {
      // Never in the record, which has no room for one from each group.
      const put = (): Promise<Lease['unsent']> => runtime.store.objects.put(lease.job.folder, pack(unsent), 0);
      lease.unsent = await persist(put, runtime.outOfPatience);
      return lease.interruption();
    }
    if (search.status === 'rejected') throw search.reason;
    return { type: 'ended', end: search.value };
  }

  private async analyse(): Promise<RunEnd> {
    const { lease, runtime } = this;
    const { job, stopped } = lease;
    const { best } = job;
    if (!best) return 'finished';
    const [problem, point] = await persist(
      () => Promise.all([runtime.cache.get(job.model.problem), runtime.store.objects.get(best.point)]),
      stopped,
    );
    const shared = SharedIncumbent.create(0);
    stopped.addEventListener('abort', () => shared.stop());
    const order = {
      problem,
      point,
      settings: settingsOfJob(job),
      timeBudget: lease.secondsLeft(),
      shared: shared.buffer,
    };
    await this.threads.run('analyseJob', order, {
      signal: stopped,
      onStart: () => lease.startClock(),
      onNews: (event) => this.hear(event),
    });
    return 'finished';
  }

  private async search(): Promise<RunEnd> {
    const { lease } = this;
    const { cache } = this.runtime;
    const { objects } = this.runtime.store;
    const { job, task, stopped } = lease;
    if (!job.plan || task.group === null) throw new Error('the job has lanes but no plan');
    const planRef = job.plan;
    const startRef = task.group === 0 && (task.runs === 1 || !job.best) ? job.model.start : null;
    const [problem, storedPlan, start, unsent] = await persist(
      () =>
        Promise.all([
          cache.get(job.model.problem),
          cache.get(planRef),
          startRef && objects.get(startRef),
          task.unsent && objects.get(task.unsent),
        ]),
      stopped,
    );
    const current = unpackPlan(storedPlan);
    const packedPlan = current ? storedPlan : await this.planAgain(problem);
    const plan = current ?? (packedPlan && unpackPlan(packedPlan));
    if (!packedPlan || !plan) return 'infeasible';
    const shared = SharedIncumbent.create(plan.size.variables, plan.size.constraints);
    stopped.addEventListener('abort', () => shared.stop());
    if (unsent) {
      const candidate = unpack(unsent);
      this.sender.send(candidate);
      this.post(shared, plan, candidate.x, candidate.objective);
    }
    await this.fetchBest(shared, plan, lease.job);
    lease.onJob = (fresh) => void this.fetchBest(shared, plan, fresh);
    const order = {
      problem,
      plan: packedPlan,
      start,
      group: task.group,
      earlierRuns: task.runs - 1,
      shared: shared.buffer,
    };
    const timing = { settings: this.settings(), timeBudget: lease.secondsLeft() };
    return this.threads.run(
      'runGroup',
      { ...order, ...timing },
      { signal: stopped, onStart: () => lease.startClock(), onNews: (event) => this.hear(event) },
    );
  }

  /** For a job that another build has planned. Its groups share only points of the original, so each can plan alone. */
  private async planAgain(problem: Packed<StoredProblem>): Promise<Packed<StoredPlan> | null> {
    const { job, stopped } = this.lease;
    const names = await persist(() => this.runtime.store.objects.get(job.model.names), stopped);
    const input = {
      problem,
      names,
      settings: settingsOfJob(job),
      readingSeconds: 0,
      secondsLeft: this.lease.secondsLeft(),
    };
    return (await this.threads.run('planJob', input, { signal: stopped, onNews: (event) => this.hear(event) })).plan;
  }

  /** Work is not counted across runs, but a unit of it is near a second. */
  private settings(): Settings {
    const settings = settingsOfJob(this.lease.job);
    const { workLimit } = settings;
    return workLimit === null
      ? settings
      : { ...settings, workLimit: Math.max(LEAST_WORK, workLimit - this.lease.task.seconds) };
  }

  private hear(event: LaneEvent): void {
    if (event.type !== 'solution') return this.lease.note(event);
    const { x, objective, source } = event;
    this.known = Math.min(this.known, objective);
    this.sender.send({ x, objective, source, seconds: this.lease.seconds() });
  }

  private post(shared: SharedIncumbent, plan: SearchPlan, x: Float64Array, objective: number): void {
    const point = kindNamed(this.lease.job.summary.kind).searchPointOf(plan, x);
    if (point && shared.tryPost({ x: point, objective })) this.known = Math.min(this.known, objective);
  }

  /** Whatever goes wrong here, the next reading of the record tries again. */
  private async fetchBest(shared: SharedIncumbent, plan: SearchPlan, { id, best }: JobRecord): Promise<void> {
    if (this.isFetching || !best || !improves(best.objective, this.known)) return;
    this.isFetching = true;
    try {
      this.post(shared, plan, unpack(await this.runtime.store.objects.get(best.point)).x, best.objective);
    } catch (error) {
      // A solution is removed as soon as a better one is stored.
      if (isJobError(error, 'not_found') || isJobError(error, 'unavailable')) return;
      this.runtime.log.error({ job: id, err: error }, 'the stored solution could not be read');
    } finally {
      this.isFetching = false;
    }
  }
}
