import { improves } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import { SharedEstimate } from './shared-estimate';
import { SharedPool } from './shared-pool';

const LOCK = 0;
const VERSION = 1;
const STOPPED = 2;
const VARIABLE_COUNT = 3;
const ROW_COUNT = 4;
const FLAG_BYTES = 24;

/** What the threads of one solve share as it runs: the best solution, the pool, and the word to stop. */
export class SharedIncumbent {
  readonly pool: SharedPool;
  private readonly flags: Int32Array;
  /** The objective, and then the point. */
  private readonly numbers: Float64Array;
  private version = 0;
  private incumbent: Incumbent | null = null;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.flags = new Int32Array(buffer, 0, FLAG_BYTES / 4);
    const [variableCount, rowCount] = [this.flags[VARIABLE_COUNT], this.flags[ROW_COUNT]];
    this.numbers = new Float64Array(buffer, FLAG_BYTES, variableCount + 1);
    const poolAt = FLAG_BYTES + this.numbers.byteLength;
    const estimateAt = poolAt + SharedPool.byteLength(variableCount);
    const estimate = rowCount > 0 ? new SharedEstimate(buffer, estimateAt, variableCount, rowCount) : undefined;
    this.pool = new SharedPool(buffer, poolAt, variableCount, estimate);
  }

  /** With the number of rows, the threads also share one estimate of the root relaxation. */
  static create(variableCount: number, rowCount = 0): SharedIncumbent {
    const estimateBytes = rowCount > 0 ? SharedEstimate.byteLength(variableCount, rowCount) : 0;
    const buffer = new SharedArrayBuffer(
      FLAG_BYTES + 8 * (variableCount + 1) + SharedPool.byteLength(variableCount) + estimateBytes,
    );
    new Int32Array(buffer).set([variableCount, rowCount], VARIABLE_COUNT);
    return new SharedIncumbent(buffer);
  }

  /** The same object for as long as no better one is posted. */
  best(): Incumbent | null {
    if (Atomics.load(this.flags, VERSION) !== this.version) {
      this.withLock(() => {
        this.version = this.flags[VERSION];
        this.incumbent = { objective: this.numbers[0], x: this.numbers.slice(1) };
      });
    }
    return this.incumbent;
  }

  /** Takes a verified solution if it is the best, and says whether it was. */
  post(solution: Incumbent): boolean {
    return this.withLock(() => this.take(solution));
  }

  /** Posts without waiting, for an owner whose thread may have died holding the lock. False means: try again later. */
  tryPost(solution: Incumbent): boolean {
    if (Atomics.compareExchange(this.flags, LOCK, 0, 1) !== 0) return false;
    this.take(solution);
    Atomics.store(this.flags, LOCK, 0);
    return true;
  }

  stop(): void {
    Atomics.store(this.flags, STOPPED, 1);
    Atomics.notify(this.flags, STOPPED);
  }

  isStopped(): boolean {
    return Atomics.load(this.flags, STOPPED) === 1;
  }

  /** Sleeps, until the word to stop at the latest. */
  wait(milliseconds: number): void {
    Atomics.wait(this.flags, STOPPED, 0, milliseconds);
  }

  private take({ x, objective }: Incumbent): boolean {
    if (this.flags[VERSION] > 0 && !improves(objective, this.numbers[0])) return false;
    this.numbers[0] = objective;
    this.numbers.set(x, 1);
    this.pool.add({ x, objective });
    Atomics.add(this.flags, VERSION, 1);
    return true;
  }

  /** A spin lock, since it is held only for one copy. */
  private withLock<T>(action: () => T): T {
    while (Atomics.compareExchange(this.flags, LOCK, 0, 1) !== 0);
    try {
      return action();
    } finally {
      Atomics.store(this.flags, LOCK, 0);
    }
  }
}
