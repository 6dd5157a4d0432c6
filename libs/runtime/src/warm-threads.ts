// Worker threads outlive a solve for a while, with their code compiled and their engines loaded, for the next solve.
import { Worker } from 'node:worker_threads';
import type { Reply, Task } from './messages';

/** An idle thread ends after this long, and gives its memory back. It never keeps the process alive. */
const IDLE_MILLISECONDS = 10_000;
/** A thread that has been told to stop has this long to do so. */
const STOPPING_MILLISECONDS = 100;

export interface ThreadListener {
  onReply(reply: Reply): void;
  onError(error: Error): void;
}

const idle: WarmThread[] = [];

export class WarmThread {
  private readonly worker: Worker;
  private listener: ThreadListener | null = null;
  /** The tasks that it has not answered to the end. */
  private unanswered = 0;
  private timer: NodeJS.Timeout | undefined;
  private isDead = false;

  /** An idle thread, or else a new one. */
  static take(listener: ThreadListener): WarmThread {
    const thread = idle.pop() ?? new WarmThread();
    clearTimeout(thread.timer);
    thread.worker.ref();
    thread.listener = listener;
    return thread;
  }

  private constructor() {
    // The caller's own flags, such as a loader or a script to evaluate, are not meant for the workers.
    this.worker = new Worker(require.resolve('#worker'), { execArgv: [], trackUnmanagedFds: false });
    this.worker.on('message', (reply: Reply) => {
      if (reply.type === 'planned' || reply.type === 'ended' || reply.type === 'refused') this.unanswered--;
      if (this.listener) this.listener.onReply(reply);
      else if (this.unanswered === 0) this.rest();
    });
    this.worker.on('error', (error) => {
      this.end();
      this.listener?.onError(error);
    });
  }

  send(task: Task): void {
    this.worker.postMessage(task);
    this.unanswered++;
  }

  /** Its owner has no more use for it, and has told any search on it to stop. */
  release(): void {
    this.listener = null;
    if (this.unanswered === 0) this.rest();
    else this.endAfter(STOPPING_MILLISECONDS);
  }

  private rest(): void {
    if (this.isDead) return;
    this.endAfter(IDLE_MILLISECONDS);
    idle.push(this);
  }

  private endAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    this.worker.unref();
    this.timer = setTimeout(() => this.end(), milliseconds).unref();
  }

  private end(): void {
    this.isDead = true;
    if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
    void this.worker.terminate();
  }
}
