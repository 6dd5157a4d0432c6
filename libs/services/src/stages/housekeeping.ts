import { expire, heal, isJobError, pause } from '@nint/jobs';
import type { Runtime } from '../host/runtime';

/** How soon a job that was stored but never queued gets its ticket. */
const HEALING_MILLISECONDS = 2000;
/** A job outlives its retention by at most about this, or by the retention itself where that is shorter. */
const EXPIRY_MILLISECONDS = 60_000;
/** With many jobs a sweep rests this many times as long as it took, so that it never crowds out the calls. */
const REST_PER_WORK = 4;

async function repeat({ stopping, log }: Runtime, interval: number, sweep: () => Promise<void>): Promise<void> {
  while (!stopping.aborted) {
    const began = performance.now();
    // Time that was spent waiting for a broker in trouble is no work, and just after an outage there is most to heal.
    const work = await sweep().then(
      () => performance.now() - began,
      (error: unknown) => {
        if (isJobError(error, 'unavailable')) return 0;
        log.error(
          { err: error, trouble: error instanceof RangeError ? error.message : undefined },
          'housekeeping failed',
        );
        return performance.now() - began;
      },
    );
    await pause(Math.max(interval, REST_PER_WORK * work), stopping);
  }
}

/** Heals and expires jobs until the service stops. */
export async function keepHouse(runtime: Runtime): Promise<void> {
  const { store, stopping, settings } = runtime;
  const retention = 1000 * settings.retention;
  const stopListening = store.heartbeats.listen();
  await Promise.all([
    repeat(runtime, HEALING_MILLISECONDS, () => heal(store, Date.now(), stopping)),
    repeat(runtime, Math.min(EXPIRY_MILLISECONDS, retention), () => expire(store, Date.now(), retention, stopping)),
  ]);
  stopListening();
}
