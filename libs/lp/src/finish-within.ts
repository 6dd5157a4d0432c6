import type { Clock } from '@nint/numerics';

/** Runs pausing work to its end, or abandons it at the first pause after the time budget. */
export function finishWithin<T>(work: Generator<unknown, T>, clock: Clock, timeBudget: number): T | null {
  const deadline = clock.now() + timeBudget;
  do {
    const step = work.next();
    if (step.done) return step.value;
  } while (clock.now() < deadline);
  work.return(undefined as T);
  return null;
}
