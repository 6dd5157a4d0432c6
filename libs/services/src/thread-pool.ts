import { Worker } from 'node:worker_threads';
import { JobError } from '@nint/jobs';
import { InputError, LimitError } from '@nint/model';
import type { Answer, InputOf, NewsOf, OperationName, Order, OutputOf, ThreadData } from './thread/protocol';

/** An operation that is given up has this long to end by itself. A call into HiGHS may block for much longer. */
const GRACE_MILLISECONDS = 250;
/** Beyond this many waiting operations the service is overloaded, and says so. */
const MAX_WAITING = 1024;
const MEBIBYTE = 2 ** 20;

/** A thread died of its operation. */
export class ThreadCrash extends Error {
  override readonly name: string = 'ThreadCrash';

  constructor(
    message: string,
    readonly isOutOfMemory: boolean,
    cause?: Error,
  ) {
    super(message, { cause });
  }
}

export interface RunOptions<News> {
  /** Rejects at once with the signal's reason, and gets the thread back one way or another. */
  readonly signal?: AbortSignal;
  /** Hears that a thread has taken the operation. In a pool that warms its threads, that thread is warm. */
  readonly onStart?: () => void;
  readonly onNews?: (news: News) => void;
}

interface Task extends RunOptions<unknown> {
  readonly order: Order;
  readonly resolve: (output: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface Thread {
  readonly worker: Worker;
  readonly memory: ThreadData['memory'];
  task: Task | null;
}

/** Worker threads that start when first needed. One that dies or hangs is replaced, and takes only its own operation with it. */
export class ThreadPool {
  private threads: Thread[] = [];
  private waiting: Task[] = [];
  private warmThreads = 0;
  private warmUp: 'warmUp' | undefined;

  constructor(
    private readonly size: number,
    private readonly memoryMebibytes: number,
  ) {}

  run<Name extends OperationName>(
    name: Name,
    input: InputOf<Name>,
    options: RunOptions<NewsOf<Name>> = {},
  ): Promise<OutputOf<Name>> {
    const { signal } = options;
    let giveUp = (): void => undefined;
    return new Promise<OutputOf<Name>>((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.waiting.length >= MAX_WAITING)
        throw new JobError('exhausted', 'the service is overloaded; try again later');
      const task = { ...options, order: { name, input }, resolve, reject } as Task;
      giveUp = () => this.giveUp(task);
      signal?.addEventListener('abort', giveUp);
      this.waiting.push(task);
      this.assign();
    }).finally(() => signal?.removeEventListener('abort', giveUp));
  }

  /** Keeps this many threads started, each having done the given operation. */
  keepWarm(count: number, warmUp?: 'warmUp'): this {
    this.warmUp = warmUp;
    this.warmThreads = Math.min(count, this.size);
    this.assign();
    return this;
  }

  /** The bytes that each thread held when it last looked. */
  memories(): number[] {
    return this.threads.map(({ memory }) => memory[0]);
  }

  async close(): Promise<void> {
    this.warmThreads = 0;
    const stopping = new JobError('unavailable', 'the service is stopping');
    for (const task of this.waiting.splice(0)) task.reject(stopping);
    await Promise.all(this.threads.map((thread) => this.discard(thread, stopping)));
  }

  private assign(): void {
    while (this.waiting.length > 0) {
      const thread = this.threads.find(({ task }) => task === null) ?? (this.warmUp ? null : this.spawn());
      if (!thread) break;
      this.begin(thread, this.waiting.splice(0, 1)[0]);
    }
    const busy = this.threads.filter(({ task }) => task && task.order.name !== this.warmUp).length;
    while (this.threads.length < Math.min(this.size, Math.max(this.warmThreads, busy + this.waiting.length))) {
      const thread = this.spawn();
      if (!thread || !this.warmUp) continue;
      // A thread that cannot even warm up would be replaced for ever.
      const reject = (): void => void ([this.warmThreads, this.warmUp] = [0, undefined]);
      this.begin(thread, { order: { name: this.warmUp, input: null }, resolve: () => undefined, reject });
    }
  }

  private begin(thread: Thread, task: Task): void {
    thread.task = task;
    thread.worker.postMessage(task.order);
    task.onStart?.();
  }

  private spawn(): Thread | null {
    if (this.threads.length >= this.size) return null;
    const memory = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
    const workerData: ThreadData = { memoryLimit: this.memoryMebibytes * MEBIBYTE, memory };
    const resourceLimits = { maxOldGenerationSizeMb: this.memoryMebibytes };
    const worker = new Worker(require.resolve('#service-worker'), { execArgv: [], workerData, resourceLimits });
    const thread: Thread = { worker, memory, task: null };
    worker.on('message', (answer: Answer) => this.hear(thread, answer));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.handleCrash(thread, isOutOfMemory ? this.outOfMemory() : new ThreadCrash(String(error), false, error));
    });
    worker.on('exit', (code) =>
      this.handleCrash(thread, new ThreadCrash(`its thread exited with code ${code}`, false)),
    );
    this.threads.push(thread);
    return thread;
  }

  private hear(thread: Thread, answer: Answer): void {
    const { task } = thread;
    if (!task) return;
    if (answer.type === 'news') return task.signal?.aborted ? undefined : task.onNews?.(answer.news);
    if (answer.type === 'exhausted') return void this.discard(thread, this.outOfMemory());
    thread.task = null;
    if (answer.type === 'refused') task.reject(new (answer.isPastLimit ? LimitError : InputError)(answer.message));
    else task.resolve(answer.output);
    if (answer.type === 'done' && answer.isBloated && task.order.name !== this.warmUp) void this.discard(thread, null);
    else this.assign();
  }

  private giveUp(task: Task): void {
    task.reject(task.signal?.reason);
    this.waiting = this.waiting.filter((other) => other !== task);
    const terminateIfBusy = (): void => {
      const thread = this.threads.find((other) => other.task === task);
      if (thread) void this.discard(thread, null);
    };
    setTimeout(terminateIfBusy, GRACE_MILLISECONDS).unref();
  }

  private outOfMemory(): ThreadCrash {
    return new ThreadCrash(
      `it needs more than the ${this.memoryMebibytes} MiB of memory that a worker thread may use`,
      true,
    );
  }

  private handleCrash(thread: Thread, crash: ThreadCrash): void {
    if (!this.threads.includes(thread)) return;
    // A thread that dies while idle cannot even start, and another would do no better.
    if (!thread.task) this.warmThreads = 0;
    void this.discard(thread, crash);
  }

  private async discard(thread: Thread, error: Error | null): Promise<void> {
    this.threads = this.threads.filter((other) => other !== thread);
    if (error) thread.task?.reject(error);
    thread.task = null;
    this.assign();
    await thread.worker.terminate();
  }
}
