/** Counted operations in one unit of work. An operation is about one matrix entry visited. */
const OPERATIONS_PER_UNIT = 5e8;

/**
 * The time by which a thread shares itself out. A `counted` clock advances only by the work that is reported to it,
 * so that a run repeats exactly; otherwise it is the wall clock.
 */
export class Clock {
  private operations = 0;

  constructor(readonly counted: boolean = false) {}

  spend(operations: number): void {
    this.operations += operations;
  }

  /** Seconds, or units of work, since an arbitrary start. */
  now(): number {
    return this.counted ? this.operations / OPERATIONS_PER_UNIT : performance.now() / 1000;
  }

  /** The operations that fit in a time budget of a counted clock. */
  operationsIn(timeBudget: number): number {
    return timeBudget * OPERATIONS_PER_UNIT;
  }
}
