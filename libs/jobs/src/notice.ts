import { type Result, verdictOf } from '@nint/runtime';
import type { Job } from './job';
import { type JobRecord, boundsOf, viewOf } from './record';

/** What waits in the `webhook` queue. It is whole in itself, so it outlives its job's deletion. */
export interface EndNotice {
  readonly tenant: string;
  /** Unique to the submission. */
  readonly folder: string;
  readonly finishedAt: number;
  /** Once stored, its dates are ISO texts. */
  readonly job: Job & Pick<Result, 'status'> & Pick<JobRecord, 'stoppedBy'>;
}

export function noticeOf(job: JobRecord): EndNotice {
  const { tenant, folder, finishedAt, stoppedBy } = job;
  const { status } = verdictOf(boundsOf(job));
  return { tenant, folder, finishedAt: finishedAt ?? Date.now(), job: { ...viewOf(job), status, stoppedBy } };
}
