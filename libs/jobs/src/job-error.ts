export type JobErrorKind =
  | 'not_found'
  | 'key_conflict'
  | 'wrong_state'
  | 'out_of_range'
  | 'exhausted'
  | 'too_large'
  | 'timed_out'
  | 'unavailable'
  | 'unauthenticated'
  | 'forbidden';

/** A request that cannot be met. The message is complete, and meant for the caller. */
export class JobError extends Error {
  override readonly name: string = 'JobError';

  constructor(
    readonly kind: JobErrorKind,
    message: string,
    /** Where it is known, the milliseconds after which the same request may succeed. */
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

export function isJobError(error: unknown, kind: JobErrorKind): error is JobError {
  return error instanceof JobError && error.kind === kind;
}

export function noSuchJob(id: string): JobError {
  return new JobError('not_found', `there is no job ${JSON.stringify(id.slice(0, 64))}; it may have expired`);
}

/** Ignores an outage, for a step that the janitor makes up for. */
export async function unlessDown(step: Promise<unknown>): Promise<void> {
  await step.catch((error: unknown) => {
    if (!isJobError(error, 'unavailable')) throw error;
  });
}
