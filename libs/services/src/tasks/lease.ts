import {
  addReport,
  Signal,
  type Delivery,
  endRun,
  EVENTS_ONLY,
  type Heartbeat,
  isJobError,
  type JobRecord,
  type JobStore,
  LEASE_MILLISECONDS,
  LONGEST_TIMER,
  type Outcome,
  ownedTask,
  pack,
  pause,
  recruit,
  type Report,
  settingsOfJob,
  type TaskRecord,
} from '@nint/jobs';
import { type Analysis, analysisReserve, type LaneEvent, RECRUITING_DELAY, type Result } from '@nint/runtime';
import { ProgressBuffer } from './progress-buffer';

/** Several renewals fit in a lease, so that a busy moment does not lose it. */
const RENEWAL_MILLISECONDS = LEASE_MILLISECONDS / 3;
/** News is stamped with the job's clock this often. That costs no request. */
const TICK_MILLISECONDS = 250;
/**
 * A checkpoint is a synced write, so each waits as long as the run has lasted, within these bounds. The longest is
 * below the silence after which a task counts as stranded, and bounds how long a cancel takes whose hint was lost.
 */
const CHECKPOINT_MILLISECONDS = { withNews: TICK_MILLISECONDS, quiet: 2000, longest: 10_000 };
/** A job's tasks all write one record, so with many of them each waits this long for every other. */
const REPORT_MILLISECONDS_PER_TASK = 25;
/** A task that joins a job takes its clock from the record, which is brought up to date if it is this many seconds behind. */
const MAX_CLOCK_LAG = 0.5;
/** Hints that come closer than this are answered by one read. */
const LEAST_READ_MILLISECONDS = 20;
const RETRY_MILLISECONDS = 200;
/** The search ends early by about what it takes to pass the model between the stages, and to name and send the values. */
const RESULT_TIME = { perVariable: 1.5e-5, largestShare: 0.25 };

/** Made once: an abort with no reason builds an error with its stack. */
const STOPPED = new Error('the run was stopped');

/** Repeats a step while the broker is down, until the signal aborts. */
export async function persist<T>(step: () => Promise<T>, signal: AbortSignal): Promise<T> {
  for (;;) {
    try {
      return await step();
    } catch (error) {
      if (!isJobError(error, 'unavailable')) throw error;
      await pause(RETRY_MILLISECONDS, signal);
      signal.throwIfAborted();
    }
  }
}

/** One run of a task: it keeps the ticket, the job's clock and the record up to date, and says when to stop. */
export class Lease {
  /** The task as it was claimed. */
  readonly task: TaskRecord;
  /** Hears of the latest reading of the record, several times a second. */
  onJob: ((job: JobRecord) => void) | null = null;
  /** What the run could not get to rounding. */
  unsent: TaskRecord['unsent'] = null;
  private readonly stopper = new AbortController();
  private readonly leaver = new AbortController();
  private readonly closer = new AbortController();
  private readonly renewal = setInterval(() => this.delivery.renew(), RENEWAL_MILLISECONDS);
  private readonly following: Promise<void>;
  private deadline: NodeJS.Timeout | undefined;
  private isTimeUp = false;
  private startedAt: number | null = null;
  private stoppedAt: number | null = null;
  /** The job's clock, less this run's own time. */
  private base: number;
  private readonly progress = new ProgressBuffer();
  private conflict: Result['conflict'];
  private analysis: Analysis | undefined;
  private readonly claimedAt = performance.now();
  private reportedAt = -Infinity;

  constructor(
    private readonly store: JobStore,
    public job: JobRecord,
    private readonly owner: string,
    public delivery: Delivery,
    onFault: (error: unknown) => void,
  ) {
    this.task = ownedTask(job, owner) as TaskRecord;
    this.base = job.seconds;
    this.following = this.follow().catch((error: unknown) => {
      onFault(error);
      this.leave();
    });
  }

  /** Aborts when the computation should end: at the time limit, or on leaving. */
  get stopped(): AbortSignal {
    return this.stopper.signal;
  }

  /** Aborts when the task is to be handed back, or is no longer this run's. */
  get leaving(): AbortSignal {
    return this.leaver.signal;
  }

  /** Called once the task has its data and its thread, since waiting is free. */
  startClock(): void {
    if (this.stopped.aborted) return;
    this.startedAt = performance.now();
    this.setDeadline();
  }

  stop(): void {
    this.stoppedAt ??= performance.now();
    this.stopper.abort(STOPPED);
  }

  leave(): void {
    this.stop();
    this.leaver.abort(STOPPED);
  }

  /** The job's clock. */
  seconds(): number {
    return this.base + this.elapsed();
  }

  secondsLeft(): number {
    const settings = settingsOfJob(this.job);
    const [{ timeLimit }, reserve] = [settings, analysisReserve(settings)];
    const margin = Math.min(RESULT_TIME.perVariable * this.job.summary.variables, RESULT_TIME.largestShare * timeLimit);
    const left = timeLimit - margin - this.seconds();
    return Math.max(0, this.job.analysis ? Math.max(left, reserve - this.elapsed()) : left - reserve);
  }

  note(event: Exclude<LaneEvent, { type: 'solution' }>): void {
    if (event.type === 'conflict') this.conflict = event.conflict;
    else if (event.type === 'analysis') this.analysis = event.analysis;
    else this.progress.note(event);
  }

  heartbeat(): Heartbeat {
    return { folder: this.job.folder, owner: this.owner, seconds: this.seconds(), bound: this.progress.bound };
  }

  /** The seconds since its search began, whether or not that has ended. */
  age(): number {
    return this.startedAt === null ? 0 : (performance.now() - this.startedAt) / 1000;
  }

  private elapsed(): number {
    return this.startedAt === null ? 0 : ((this.stoppedAt ?? performance.now()) - this.startedAt) / 1000;
  }

  /** How a run ends that was stopped from outside. */
  interruption(): Outcome {
    return this.isTimeUp && !this.leaving.aborted
      ? { type: 'ended', end: 'stopped' }
      : { type: 'handed_back', unsent: this.unsent };
  }

  /** Records the outcome, and gives up the ticket. If the signal aborts first, the lease runs out instead. */
  async settle(outcome: Outcome, signal: AbortSignal): Promise<void> {
    this.stop();
    this.closer.abort(STOPPED);
    try {
      await this.following;
      const { store, conflict, analysis } = this;
      const ref = conflict && (await persist(() => store.objects.put(this.job.folder, pack(conflict)), signal));
      const analysed = analysis && (await persist(() => store.objects.put(this.job.folder, pack(analysis)), signal));
      const end = (draft: JobRecord, task: TaskRecord): void => {
        draft.conflict ??= ref ?? null;
        if (draft.analysis && analysed) draft.analysis.result = analysed;
        endRun(draft, task, outcome);
      };
      const job = await persist(() => this.report(end), signal);
      // After a takeover the same ticket is the new owner's.
      const { group, turn, ticket } = this.task;
      const isTakenOver = job?.tasks.some(
        (task) => task.group === group && task.turn === turn && task.ticket === ticket && task.status === 'running',
      );
      if (!isTakenOver) this.delivery.finish();
    } finally {
      clearInterval(this.renewal);
      clearTimeout(this.deadline);
    }
  }

  private setDeadline(): void {
    clearTimeout(this.deadline);
    const left = 1000 * this.secondsLeft();
    if (this.startedAt === null || this.stopped.aborted || left >= LONGEST_TIMER) return;
    this.deadline = setTimeout(() => {
      this.isTimeUp = true;
      this.stop();
    }, left);
  }

  private cutReport(): readonly Report[] {
    return this.progress.cut({ jobSeconds: this.seconds(), taskSeconds: this.task.seconds + this.elapsed() });
  }

  private async report(then: (job: JobRecord, task: TaskRecord) => void): Promise<JobRecord | null> {
    const [reports, began] = [this.cutReport(), performance.now()];
    const job = await this.store.update(this.job.folder, (draft) => {
      const task = ownedTask(draft, this.owner);
      if (!task) return;
      for (const report of reports) addReport(draft, task, report);
      then(draft, task);
    });
    this.progress.markStored();
    this.reportedAt = began;
    return job;
  }

  private isCheckpointDue(): boolean {
    const { progress, job, reportedAt } = this;
    const { withNews, quiet, longest } = CHECKPOINT_MILLISECONDS;
    const running = job.tasks.filter(({ status }) => status === 'running');
    const hasNewSibling = running.some(({ owner, report }) => owner !== this.owner && report === 0);
    const isUrgent = progress.isUrgent() || (hasNewSibling && this.seconds() - job.seconds > MAX_CLOCK_LAG);
    const lasted = isUrgent ? 0 : reportedAt - this.claimedAt;
    const least = Math.max(
      isUrgent || progress.hasNews() ? withNews : quiet,
      REPORT_MILLISECONDS_PER_TASK * running.length,
    );
    return performance.now() - reportedAt >= Math.min(longest, Math.max(least, lasted));
  }

  private adopt(job: JobRecord | null): void {
    if (!job || !ownedTask(job, this.owner)) return this.leave();
    this.job = job;
    this.base = Math.max(this.base, job.seconds - this.elapsed());
    this.setDeadline();
  }

  /**
   * The record is read only when a hint says that it has changed. The first checkpoint calls up the job's other
   * groups, so a job that is solved at once costs one task.
   */
  private async follow(): Promise<void> {
    const { signal } = this.closer;
    await pause(RECRUITING_DELAY, signal);
    if (signal.aborted) return;
    const wakeUp = new Signal();
    let isStale = false;
    const stopListening = this.store.broker.onHint(this.job.id, (text) => {
      isStale ||= text !== EVENTS_ONLY;
      wakeUp.notify();
    });
    const recruitIfSearching = (job: JobRecord): void => (this.stopped.aborted ? undefined : recruit(job));
    try {
      while (!signal.aborted) {
        this.cutReport();
        const isDue = this.isCheckpointDue();
        if (isDue || isStale) {
          isStale = false;
          const read = isDue ? this.report(recruitIfSearching) : this.store.inFolder(this.job.folder);
          await read.then(
            (job) => this.adopt(job),
            (error: unknown) => {
              if (!isJobError(error, 'unavailable')) throw error;
              isStale = true;
            },
          );
        }
        if (!this.leaving.aborted) this.onJob?.(this.job);
        await pause(LEAST_READ_MILLISECONDS, signal);
        await wakeUp.wait(TICK_MILLISECONDS - LEAST_READ_MILLISECONDS, signal);
      }
    } finally {
      stopListening();
    }
  }
}
