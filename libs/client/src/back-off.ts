import { type ServiceError as GrpcError, status } from '@grpc/grpc-js';
import { isGrpcError, RETRY_TRAILER } from '@nint/api/channel';
import { pause } from '@nint/jobs';
import { ServiceError } from './service-error';

const FIRST_WAIT_MILLISECONDS = 50;
const LONGEST_WAIT_MILLISECONDS = 500;

/** A connection that breaks in the middle of a call can show as a reset stream, and not only as UNAVAILABLE. */
function isOutage({ code, details }: GrpcError): boolean {
  return code === status.UNAVAILABLE || code === status.CANCELLED || details.includes('RST_STREAM');
}

/** Gives a function that waits before the next try, or throws the error as the caller should see it. */
export function backOff(address: string, patience: number, signal?: AbortSignal): (error: unknown) => Promise<void> {
  let wait = FIRST_WAIT_MILLISECONDS;
  let givesUpAt: number | undefined;
  return async (error) => {
    if (!isGrpcError(error)) throw error;
    givesUpAt ??= performance.now() + 1000 * patience;
    const askedWait = Number(error.metadata.get(RETRY_TRAILER)[0]) || 0;
    const isTooLate = performance.now() + askedWait >= givesUpAt;
    if (!isOutage(error) && (askedWait === 0 || isTooLate)) throw new ServiceError(status[error.code], error.details);
    if (isTooLate) throw new ServiceError('UNAVAILABLE', `the server at ${address} is unavailable: ${error.details}`);
    // Clients that were turned away together should not all come back together.
    await pause(askedWait + wait * (0.5 + Math.random()), signal);
    wait = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS);
  };
}
