export type JobErrorKind = 'not_found' | 'key_conflict' | 'wrong_state' | 'out_of_range' | 'exhausted' | 'unavailable';

/** A request that cannot be met. The message is complete, and meant for the caller. */
export class JobError extends Error {
  override readonly name: string = 'JobError';

  constructor(
    readonly kind: JobErrorKind,
    message: string,
  ) {
    super(message);
  }
}

export function isJobError(error: unknown, kind: JobErrorKind): error is JobError {
  return error instanceof JobError && error.kind === kind;
}
