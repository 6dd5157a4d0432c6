import {
  addReport,
  Signal,
  type Delivery,
  endRun,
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
  unlessDown,
} from '@nint/jobs';
import { type LaneEvent, RECRUITING_DELAY, type Result, type TraceEntry } from '@nint/runtime';

/** Several renewals fit in a lease, so that a busy moment does not lose it. */
const RENEWAL_MILLISECONDS = LEASE_MILLISECONDS / 6;
/** The record is read this often even without a hint, which bounds how long a cancel takes. News is written as often. */
const POLL_MILLISECONDS = 250;
/** The most time that a crash can leave uncounted. */
const QUIET_REPORT_MILLISECONDS = 1000;
/** A job's tasks all write one record, so with many of them each waits this long for every other. */
const REPORT_MILLISECONDS_PER_TASK = 25;
/** Hints that come closer than this are answered by one read. */
const LEAST_READ_MILLISECONDS = 20;
const RETRY_MILLISECONDS = 200;
/** In a long outage, stages beyond this many are dropped: they would make the record too large to store. */
const MAX_UNSTORED_STAGES = 500;
/** The search ends early by about what it takes to pass the model between the stages, and to name and send the values. */
const RESULT_TIME = { perVariable: 1.5e-5, largestShare: 0.25 };

/** Made once: an abort with no reason builds an error with its stack. */
const STOPPED = new Error('the run was stopped');

interface News {
  readonly stages: TraceEntry[];
  readonly warnings: string[];
  bound: number | null;
  findings?: Report['findings'];
}

function hasNews({ stages, warnings, bound, findings }: Pick<Report, keyof News>): boolean {
  return stages.length + warnings.length > 0 || bound !== null || findings !== undefined;
}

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
  /** Hears of each fresh reading of the record. */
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
  private news: News = { stages: [], warnings: [], bound: null };
  private conflict: Result['conflict'];
  /** Reports stay here until they are known to be stored. */
  private reports: Report[] = [];
  private unstoredStages = 0;
  private reportCount = 0;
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

  /** Called once the task has what it needs, since waiting is free. */
  startClock(): void {
    this.stopped.throwIfAborted();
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
    const { timeLimit } = settingsOfJob(this.job);
    const margin = Math.min(RESULT_TIME.perVariable * this.job.summary.variables, RESULT_TIME.largestShare * timeLimit);
    return Math.max(0, timeLimit - margin - this.seconds());
  }

  note(event: Exclude<LaneEvent, { type: 'solution' }>): void {
    const { news } = this;
    if (event.type === 'stage') {
      if (this.unstoredStages++ < MAX_UNSTORED_STAGES) news.stages.push(event.entry);
    } else if (event.type === 'warning') news.warnings.push(event.message);
    else if (event.type === 'conflict') this.conflict = event.conflict;
    else if (event.type === 'findings') news.findings = event.findings;
    else news.bound = Math.max(news.bound ?? -Infinity, event.bound);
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
      const { store, conflict } = this;
      const ref = conflict && (await persist(() => store.objects.put(this.job.folder, pack(conflict)), signal));
      const end = (draft: JobRecord, task: TaskRecord): void => {
        draft.conflict ??= ref ?? null;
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

  private elapsed(): number {
    return this.startedAt === null ? 0 : ((this.stoppedAt ?? performance.now()) - this.startedAt) / 1000;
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

  private report(then: (job: JobRecord, task: TaskRecord) => void): Promise<JobRecord | null> {
    // A report with no news only moves the clock, which the next one does too.
    const reports = (this.reports = this.reports.filter(hasNews));
    const taskSeconds = this.task.seconds + this.elapsed();
    reports.push({ ...this.news, number: ++this.reportCount, jobSeconds: this.seconds(), taskSeconds });
    this.news = { stages: [], warnings: [], bound: null };
    this.reportedAt = performance.now();
    const change = (job: JobRecord): void => {
      const task = ownedTask(job, this.owner);
      if (!task) return;
      for (const report of reports) addReport(job, task, report);
      then(job, task);
    };
    return this.store.update(this.job.folder, change).then((job) => {
      reports.length = 0;
      this.unstoredStages = this.news.stages.length;
      return job;
    });
  }

  private isReportDue(): boolean {
    const running = this.job.tasks.filter(({ status }) => status === 'running').length;
    const interval = Math.max(
      hasNews(this.news) ? POLL_MILLISECONDS : QUIET_REPORT_MILLISECONDS,
      REPORT_MILLISECONDS_PER_TASK * running,
    );
    return performance.now() - this.reportedAt >= interval;
  }

  private async refresh(): Promise<void> {
    const recruitIfSearching = (job: JobRecord): void => (this.stopped.aborted ? undefined : recruit(job));
    const job = await (this.isReportDue() ? this.report(recruitIfSearching) : this.store.inFolder(this.job.folder));
    if (!job || !ownedTask(job, this.owner)) return this.leave();
    this.job = job;
    this.base = Math.max(this.base, job.seconds - this.elapsed());
    this.setDeadline();
    this.onJob?.(job);
  }

  /** The first report calls up the job's other groups, so a job that is solved at once costs one task and no polling. */
  private async follow(): Promise<void> {
    const { signal } = this.closer;
    await pause(RECRUITING_DELAY, signal);
    if (signal.aborted) return;
    const wakeUp = new Signal();
    const stopListening = this.store.broker.onHint(this.job.id, wakeUp.notify);
    try {
      while (!signal.aborted) {
        await unlessDown(this.refresh());
        await pause(LEAST_READ_MILLISECONDS, signal);
        await wakeUp.wait(POLL_MILLISECONDS - LEAST_READ_MILLISECONDS, signal);
      }
    } finally {
      stopListening();
    }
  }
}
