// Running tasks publish their progress, and nothing stores it. A listener thus knows which tasks are alive, and where
// their jobs stand, without reading a record. The record gets the same figures later, in a checkpoint.
import type { Broker } from './broker/broker';
import { decode, encode } from './format';
import type { JobRecord } from './record';

export const HEARTBEAT_MILLISECONDS = 2000;
/** A task that is not heard of for this long may be dead. */
export const SILENCE_MILLISECONDS = 1.5 * HEARTBEAT_MILLISECONDS;
/** A job whose tasks are all heard of has its record looked over only this often. */
const INSPECTION_MILLISECONDS = 30_000;
const FORGET_MILLISECONDS = 60_000;
const TOPIC = 'heartbeats';

export interface Heartbeat {
  readonly folder: string;
  readonly owner: string;
  /** The job's clock, and the best bound that this run has proved of the minimised problem. */
  readonly seconds: number;
  readonly bound: number | null;
}

export interface Heard extends Heartbeat {
  /** By the listener's wall clock. */
  readonly heardAt: number;
}

/** One message for all the tasks of a process. */
export function sendHeartbeats(broker: Broker, beats: readonly Heartbeat[]): void {
  if (beats.length > 0) broker.hint(TOPIC, Buffer.from(encode({ beats })).toString());
}

/** The latest heartbeat of every running task. It is empty in a process that does not listen. */
export class Heartbeats {
  private readonly jobs = new Map<string, { inspectedAt: number; readonly byOwner: Map<string, Heard> }>();

  constructor(private readonly broker: Broker) {}

  /** Returns the way to stop listening. */
  listen(): () => void {
    return this.broker.onHint(TOPIC, (text) => this.hear(text));
  }

  /** Those of the runs that own the job's tasks. */
  of({ folder, tasks }: JobRecord): Heard[] {
    return tasks.flatMap(({ owner }) => (owner !== null && this.jobs.get(folder)?.byOwner.get(owner)) || []);
  }

  /** The job with what has been heard since its record was written. */
  current(job: JobRecord): JobRecord {
    let { seconds, bound } = job;
    for (const beat of this.of(job)) {
      seconds = Math.max(seconds, beat.seconds);
      if (beat.bound !== null) bound = Math.max(bound ?? -Infinity, beat.bound);
    }
    return { ...job, seconds, bound };
  }

  needsInspection(folder: string, now: number): boolean {
    const job = this.jobs.get(folder);
    if (!job || job.byOwner.size === 0 || now - job.inspectedAt > INSPECTION_MILLISECONDS) return true;
    return [...job.byOwner.values()].some(({ heardAt }) => now - heardAt > SILENCE_MILLISECONDS);
  }

  /** Notes that the record has been read, and forgets the runs that it no longer names. */
  inspected({ folder, tasks }: JobRecord, now: number): void {
    const job = this.jobs.get(folder);
    if (!job) return;
    job.inspectedAt = now;
    for (const owner of job.byOwner.keys()) if (!tasks.some((task) => task.owner === owner)) job.byOwner.delete(owner);
  }

  forgetOld(now: number): void {
    for (const [folder, { byOwner }] of this.jobs) {
      if ([...byOwner.values()].every(({ heardAt }) => now - heardAt > FORGET_MILLISECONDS)) this.jobs.delete(folder);
    }
  }

  private hear(text: string): void {
    let beats: Heartbeat[];
    try {
      ({ beats } = decode<{ beats: Heartbeat[] }>(Buffer.from(text)));
    } catch {
      // The empty hint after a reconnection, or another release's message. The records tell the same in time.
      return;
    }
    const heardAt = Date.now();
    for (const beat of beats) {
      const job = this.jobs.get(beat.folder) ?? { inspectedAt: heardAt, byOwner: new Map<string, Heard>() };
      this.jobs.set(beat.folder, job);
      job.byOwner.set(beat.owner, { ...beat, heardAt });
    }
  }
}
