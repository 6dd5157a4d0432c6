/** A call that the server refused, or that did not reach it. */
export class ServiceError extends Error {
  override readonly name: string = 'ServiceError';

  constructor(
    /** The name of the gRPC status, such as `INVALID_ARGUMENT`, `NOT_FOUND` or `UNAVAILABLE`. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
