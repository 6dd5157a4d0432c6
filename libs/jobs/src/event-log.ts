import type { Bucket } from './broker/broker';
import { decode, encode } from './format';
import type { JobEvent } from './job';
import { JobError } from './job-error';
import type { JobRecord } from './record';

/** A record is written whole at each change, so it keeps only the latest events. */
const PAGE_EVENTS = 32;

const keyOf = (job: JobRecord, page: number): string => `${job.folder}.events.${page}`;

/** A job's events: the latest are in its record, so that they are stored at one stroke with what they tell of. */
export class EventLog {
  constructor(private readonly bucket: Bucket) {}

  /** Moves stored events to pages. These can no longer change, so two writers of a page write the same. */
  async shorten(job: JobRecord): Promise<void> {
    // One page's worth stays, so that a watch which keeps up never reads a page.
    while (job.events.length >= 2 * PAGE_EVENTS) {
      const events = job.events.splice(0, PAGE_EVENTS);
      await this.bucket.put(keyOf(job, job.pagedEvents / PAGE_EVENTS), encode({ events }));
      job.pagedEvents += PAGE_EVENTS;
    }
  }

  async *after(job: JobRecord, sequence: number): AsyncGenerator<JobEvent, void> {
    const isLater = (event: JobEvent): boolean => event.sequence > sequence;
    for (let page = Math.floor(sequence / PAGE_EVENTS); page * PAGE_EVENTS < job.pagedEvents; page++) {
      const entry = await this.bucket.get(keyOf(job, page));
      if (!entry) throw new JobError('not_found', `the job ${job.id} has been removed`);
      yield* decode<{ events: JobEvent[] }>(entry.value).events.filter(isLater);
    }
    yield* job.events.filter(isLater);
  }
}
