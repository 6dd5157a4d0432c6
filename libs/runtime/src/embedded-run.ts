import { Worker } from 'node:worker_threads';
import { InputError, LimitError, limitsWith } from '@nint/model';
import type { LanePlan } from '@nint/lanes';
import type { SearchPlan, Values } from '@nint/problems/common';
import { type Instance, kindNamed } from '@nint/problems/kinds';
import { SharedIncumbent } from './shared-incumbent';
import type { ModelSource, Reply, RunEnd, Task } from './messages';
import { type Settings, settingsOf, type SolveOptions } from './options';
import type { Progress, Result, StopCause } from './result';
import { isProved } from './bounds';
import { ResultBuilder } from './result-builder';
import { stopCauseOf } from './solve-state';

/** Further threads start after this many milliseconds, so that a model that is solved at once does not pay for them. */
export const RECRUITING_DELAY = 250;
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
  private readonly workers: Worker[] = [];
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly ends: RunEnd[] = [];
  private planned: { instance: Instance; plan: SearchPlan; shared: SharedIncumbent } | null = null;
  private isOver = false;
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
    return Math.max(0, this.settings.timeLimit - (performance.now() - this.startedAt) / 1000);
  }

  private finishBeforeLimit(margin: number): void {
    const left = 1000 * Math.max(0, this.secondsLeft() - margin);
    if (left < LONGEST_TIMER) this.timers.push(setTimeout(() => this.finish('time_limit'), left));
  }

  private leaveTimeForResult({ kind, problem }: Instance): void {
    const { variables } = kindNamed(kind).sizeOf(problem);
    this.finishBeforeLimit(Math.min(RESULT_TIME_PER_VARIABLE * variables, this.secondsLeft() / 2));
  }

  private addWorker(): number {
    // The caller's own flags, such as a loader or a script to evaluate, are not meant for the workers.
    const worker = new Worker(require.resolve('#worker'), { execArgv: [], trackUnmanagedFds: false });
    worker.on('message', (reply: Reply) => this.guard(() => this.hear(reply)));
    worker.on('error', (error) => this.guard(() => this.loseWorker(error)));
    return this.workers.push(worker) - 1;
  }

  private recruit(): void {
    while (this.workers.length < this.threadCount) this.assign(this.addWorker());
  }

  private send(thread: number, task: Task): void {
    this.workers[thread].postMessage(task);
  }

  private assign(thread: number): void {
    if (!this.planned) return;
    const { instance, plan, shared } = this.planned;
    const lanes = this.lanesOf(plan, thread);
    const start = thread === 0 ? this.startingPoint(instance) : null;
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
      samples: this.request.samples,
    });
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

  private hear(reply: Reply): void {
    const { builder } = this;
    switch (reply.type) {
      case 'refused':
        throw new (reply.isPastLimit ? LimitError : InputError)(reply.message);
      case 'read':
        builder.instance = reply.instance;
        this.leaveTimeForResult(reply.instance);
        return this.report('read');
      case 'planned':
        builder.strategy = reply.strategy;
        if (!reply.plan || !builder.instance) return this.noteEnd('infeasible');
        this.planned = {
          instance: builder.instance,
          plan: reply.plan,
          shared: SharedIncumbent.create(reply.plan.size.variables),
        };
        this.workers.forEach((_, thread) => this.assign(thread));
        return this.report('planned');
      case 'ended':
        return this.noteEnd(reply.end);
      default: {
        const event = builder.note(reply);
        if (event && reply.type === 'solution') this.request.onPoint?.(reply.x);
        this.report(event);
        if (event === 'incumbent' && this.request.endsAtFirstSolution) this.finish('finished');
      }
    }
  }

  private report(event: Progress['event'] | null): void {
    if (event) this.request.options.onProgress?.(this.builder.progress(event));
  }

  private noteEnd(end: RunEnd): void {
    const { builder, ends } = this;
    ends.push(end);
    builder.noteEnd(end);
    if (isProved(builder.objectiveBounds())) return this.finish('proof');
    if (ends.length === this.threadCount) this.finish(stopCauseOf(ends));
  }

  /** A thread that dies while searching costs only its lanes. */
  private loseWorker(error: Error): void {
    if (!this.planned) throw error;
    this.builder.warnings.push(`A thread stopped early: ${error.message}.`);
    this.noteEnd('finished');
  }

  private guard(action: () => void): void {
    if (this.isOver) return;
    try {
      action();
      if (isProved(this.builder.objectiveBounds())) this.finish('proof');
    } catch (error) {
      this.close();
      this.reject(error);
    }
  }

  private finish(cause: StopCause): void {
    if (this.isOver) return;
    this.close();
    this.resolve(this.builder.result(cause));
  }

  private close(): void {
    this.isOver = true;
    this.request.options.signal?.removeEventListener('abort', this.cancel);
    this.timers.forEach(clearTimeout);
    this.planned?.shared.stop();
    for (const worker of this.workers) void worker.terminate();
  }
}

/** Reads, plans, searches and rounds. It rejects only for bad input or a fault; a limit or an abort gives a result. */
export function runEmbedded(request: RunRequest): Promise<Result> {
  return new Promise((resolve, reject) => new EmbeddedRun(request, resolve, reject).start());
}
