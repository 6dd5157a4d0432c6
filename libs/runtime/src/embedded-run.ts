import { InputError, LimitError, limitsWith } from '@nint/model';
import type { LanePlan } from '@nint/lanes';
import type { SearchPlan, Values } from '@nint/problems/common';
import { type Instance, kindNamed } from '@nint/problems/kinds';
import { SharedIncumbent } from './shared-incumbent';
import type { ModelSource, Reply, RunEnd, Task } from './messages';
import { type Settings, settingsOf, type SolveOptions } from './options';
import { takesAnyAnswer } from './plan-problem';
import type { Progress, Result, SolveResult, StopCause } from './result';
import { analysisReserve, wantsAnalysis } from './analysis/reserve';
import { settledBy } from './bounds';
import { ResultBuilder } from './result-builder';
import { ThreadFailure } from './thread-failure';
import { stopCauseOf } from './solve-state';
import { WarmThread } from './warm-threads';

/** Further threads start after this many milliseconds, so that a model that is solved at once does not pay for them. */
export const RECRUITING_DELAY = 250;
/** The thread that searches while the first one plans. */
const EARLY_THREAD = 1;
/** The search ends early by about what it takes to name and print the values. */
const RESULT_TIME_PER_VARIABLE = 3e-6;
/** The longest delay that a timer holds. */
const LONGEST_TIMER = 2 ** 31 - 1;

export interface RunRequest {
  readonly source: ModelSource;
  readonly options: SolveOptions;
  /** Where the time limit counts from, by `performance.now()`. By default, now. */
  readonly startedAt?: number;
  /** Rounds this point, and runs no lane. */
  readonly point?: Values;
  /** With a point: more points of the model to round after it. */
  readonly samples?: readonly Float64Array[];
  /** With `options.startSchedule`, this is how a schedule is rounded: to the first legal one near it. */
  readonly endsAtFirstSolution?: boolean;
  /** Runs only the lane of this name, or with an empty name the plan's first. */
  readonly lane?: string;
  /** Hears of each better point, just before `onProgress` does. */
  readonly onPoint?: (x: Float64Array) => void;
}

/** One solve on worker threads. This thread only listens, so it can always keep the time limit. */
class EmbeddedRun {
  private readonly settings: Settings;
  private readonly threadCount: number;
  private readonly startedAt: number;
  private readonly builder = new ResultBuilder(() => (performance.now() - this.startedAt) / 1000);
  private workers: WarmThread[] = [];
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly ends: RunEnd[] = [];
  private planned: { instance: Instance; plan: SearchPlan; shared: SharedIncumbent } | null = null;
  /** Set while a second thread searches the problem that the first is planning. */
  private early: SharedIncumbent | null = null;
  /** Set once the search has ended and its solution is being analysed. */
  private analysing: { cause: StopCause; shared: SharedIncumbent } | null = null;
  private resultMargin = 0;
  private isOver = false;
  private lostWorkers = 0;
  private readonly cancel = (): void => this.finish('cancel');

  constructor(
    private readonly request: RunRequest,
    private readonly resolve: (result: Result) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    const settings = settingsOf(request.options);
    // Presolve may move a variable that the caller has set, so a point is rounded without it.
    this.settings = request.point ? { ...settings, threads: 1, presolve: false } : settings;
    this.threadCount = request.lane === undefined ? this.settings.threads : 1;
    this.startedAt = request.startedAt ?? performance.now();
    this.builder.wantsDuals = settings.duals === true;
  }

  start(): void {
    const { settings, request } = this;
    if (request.options.signal?.aborted) return this.cancel();
    request.options.signal?.addEventListener('abort', this.cancel);
    this.finishBeforeLimit(0);
    this.timers.push(setTimeout(() => this.guard(() => this.recruit()), RECRUITING_DELAY));
    const limits = limitsWith(request.options.limits);
    this.send(this.addWorker(), {
      type: 'plan',
      source: request.source,
      settings,
      limits,
      timeBudget: this.secondsLeft(),
      isDirected: request.point !== undefined || request.lane !== undefined,
    });
  }

  private secondsLeft(): number {
    const reserve = this.analysing ? 0 : analysisReserve(this.settings);
    return Math.max(0, this.settings.timeLimit - reserve - (performance.now() - this.startedAt) / 1000);
  }

  private finishBeforeLimit(margin: number): void {
    this.resultMargin = margin;
    const left = 1000 * Math.max(0, this.secondsLeft() - margin);
    if (left < LONGEST_TIMER) this.timers.push(setTimeout(() => this.guard(() => this.finish('time_limit')), left));
  }

  private leaveTimeForResult({ kind, problem }: Instance): void {
    const { variables } = kindNamed(kind).sizeOf(problem);
    this.finishBeforeLimit(Math.min(RESULT_TIME_PER_VARIABLE * variables, this.secondsLeft() / 2));
  }

  private addWorker(): number {
    const thread = this.workers.length;
    this.workers[thread] = WarmThread.take({
      onReply: (reply) => this.guard(() => this.hear(reply, thread)),
      onError: (error) => this.guard(() => this.loseWorker(error, thread)),
    });
    return thread;
  }

  private recruit(): void {
    while (this.workers.length < this.threadCount) this.assign(this.addWorker());
  }

  private send(thread: number, task: Task): void {
    this.workers[thread].send(task);
  }

  private assign(thread: number, earlySolution: Float64Array | null = null): void {
    if (thread === EARLY_THREAD && !this.planned) return this.searchEarly();
    if (thread === EARLY_THREAD && this.early) return this.early.stop();
    if (!this.planned) return;
    const { instance, plan, shared } = this.planned;
    const lanes = this.lanesOf(plan, thread);
    const start = thread === 0 ? this.startingPoint(instance) : thread === EARLY_THREAD ? earlySolution : null;
    const { settings } = this;
    this.send(thread, {
      type: 'run',
      kind: instance.kind,
      original: instance.problem,
      plan,
      lanes,
      settings,
      timeBudget: this.secondsLeft(),
      shared: shared.buffer,
      start,
      ...(earlySolution && { startSource: this.builder.progress('incumbent').source ?? undefined }),
      samples: this.request.samples,
    });
  }

  private searchEarly(): void {
    const { settings, builder } = this;
    const { instance } = builder;
    if (!instance || !kindNamed(instance.kind).earlyPlan || !takesAnyAnswer(settings) || this.request.options.start)
      return;
    this.early = SharedIncumbent.create(kindNamed(instance.kind).sizeOf(instance.problem).variables);
    const timeBudget = this.secondsLeft();
    this.send(EARLY_THREAD, { type: 'early', instance, settings, timeBudget, shared: this.early.buffer });
  }

  /** The thread takes its solution along into the real plan. */
  private endEarlySearch(): void {
    this.early = null;
    if (this.planned) this.assign(EARLY_THREAD, this.builder.x);
  }

  private lanesOf({ lanes }: SearchPlan, thread: number): LanePlan[] {
    const { point, lane: name } = this.request;
    if (point) return [];
    if (name === undefined) return lanes.filter((lane) => lane.thread === thread);
    const chosen = lanes.find((lane) => name === '' || lane.name === name);
    if (chosen) return [chosen];
    const names = lanes.map((lane) => lane.name).join(', ');
    throw new InputError(`the plan has no lane named ${JSON.stringify(name)}; its lanes are ${names}`);
  }

  private startingPoint(instance: Instance): Float64Array | null {
    const { point, options } = this.request;
    const start = kindNamed(instance.kind).startOf(instance, { ...options, point });
    this.builder.warnings.push(...(start?.warnings ?? []));
    return start?.x ?? null;
  }

  private hear(reply: Reply, thread: number): void {
    const { builder } = this;
    switch (reply.type) {
      case 'refused':
        throw new (reply.isPastLimit ? LimitError : InputError)(reply.message);
      case 'read':
        builder.instance = reply.instance;
        this.leaveTimeForResult(reply.instance);
        if (this.workers.length > EARLY_THREAD) this.searchEarly();
        return this.report('read');
      case 'planned':
        builder.strategy = reply.strategy;
        if (!reply.plan || !builder.instance) return this.noteEnd('infeasible');
        this.planned = {
          instance: builder.instance,
          plan: reply.plan,
          shared: SharedIncumbent.create(reply.plan.size.variables, reply.plan.size.constraints),
        };
        this.workers.forEach((_, thread) => this.assign(thread));
        return this.report('planned');
      case 'ended':
        return thread === EARLY_THREAD && this.early ? this.endEarlySearch() : this.noteEnd(reply.end);
      default: {
        const event = builder.note(reply);
        if (event && reply.type === 'solution') this.request.onPoint?.(reply.x);
        this.report(event);
        if (event === 'incumbent' && this.request.endsAtFirstSolution) this.finish('finished');
      }
    }
  }

  private report(event: Progress['event'] | null): void {
    const { onProgress, incumbentValues } = this.request.options;
    if (!event || !onProgress) return;
    const { instance, x } = this.builder;
    if (!incumbentValues || event !== 'incumbent' || !instance || !x) return onProgress(this.builder.progress(event));
    const { values, schedule } = kindNamed(instance.kind).explain(instance, x);
    onProgress({ ...this.builder.progress(event), values, ...(schedule && { schedule }) });
  }

  private noteEnd(end: RunEnd): void {
    const { builder, ends } = this;
    if (this.analysing) return this.finish(this.analysing.cause);
    ends.push(end);
    builder.noteEnd(end);
    if (ends.length === this.threadCount) this.finish(this.settledBy() ?? stopCauseOf(ends));
  }

  private settledBy(): StopCause | null {
    return settledBy(this.builder.objectiveBounds(), this.settings);
  }

  /** A thread that dies while searching costs only its lanes. When all have died with no solution, there is no result. */
  private loseWorker(error: Error, thread: number): void {
    const isLast = ++this.lostWorkers === this.threadCount && !this.builder.x;
    if (isLast || (!this.planned && !(thread === EARLY_THREAD && this.early))) throw new ThreadFailure(error);
    this.builder.warnings.push(`A thread stopped early: ${error.message}.`);
    this.noteEnd('finished');
  }

  private guard(action: () => void): void {
    if (this.isOver) return;
    try {
      action();
      const cause = this.analysing ? null : this.settledBy();
      if (cause) this.finish(cause);
    } catch (error) {
      this.close();
      this.reject(error);
    }
  }

  private finish(cause: StopCause): void {
    if (this.isOver) return;
    if (cause !== 'cancel' && !this.analysing && this.beginsAnalysis(cause)) return;
    this.close();
    this.resolve(this.builder.result(this.analysing?.cause ?? cause));
  }

  /** Ends the search, and gives its solution to a thread, if further solutions or duals are wanted. */
  private beginsAnalysis(cause: StopCause): boolean {
    const { settings } = this;
    const { instance, x } = this.builder;
    if (!wantsAnalysis(settings) || !instance || !x || this.builder.objectiveBounds().conclusion === 'unbounded')
      return false;
    this.stopThreads();
    const shared = SharedIncumbent.create(0);
    this.analysing = { cause, shared };
    this.finishBeforeLimit(this.resultMargin);
    const timeBudget = this.secondsLeft() - this.resultMargin;
    this.send(this.addWorker(), {
      type: 'analyse',
      kind: instance.kind,
      original: instance.problem,
      x,
      settings,
      timeBudget,
      shared: shared.buffer,
    });
    return true;
  }

  private close(): void {
    this.isOver = true;
    this.request.options.signal?.removeEventListener('abort', this.cancel);
    this.stopThreads();
  }

  private stopThreads(): void {
    this.timers.forEach(clearTimeout);
    (this.analysing ?? this.planned)?.shared.stop();
    this.early?.stop();
    // The first thread is the warmest, and is taken first if it is released last.
    for (const worker of this.workers.reverse()) worker.release();
    this.workers = [];
  }
}

/** Reads, plans, searches and rounds. It rejects only for bad input or a fault; a limit or an abort gives a result. */
export function runEmbedded(request: RunRequest): Promise<SolveResult> {
  return new Promise((resolve, reject) =>
    new EmbeddedRun(request, (result) => resolve(result as SolveResult), reject).start(),
  );
}
