/** A computation in steps, each of which yields the operations that it took. Its caller may drop it at any step. */
export type Work<T = void> = Generator<number, T, void>;

/** Runs work until it ends, or has taken that many operations. */
export function* limited(operations: number, work: Work<unknown>): Work<boolean> {
  let left = operations;
  for (const spent of work) {
    yield spent;
    if ((left -= spent) < 0) return false;
  }
  return true;
}

export function finish<T>(work: Work<T>): T {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}

/** A bound on the rounding error of a sum of `count` short products, whose magnitudes add up to `mass`. */
export function roundingError(mass: number, count: number): number {
  return (count + 16) * Number.EPSILON * mass;
}
