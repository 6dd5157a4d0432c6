// From a gRPC call to a stage's method and back: deadlines, streams and status codes.
import { once } from 'node:events';
import { Metadata, type ServerWritableStream, status, type StatusObject } from '@grpc/grpc-js';
import { RETRY_TRAILER } from '@nint/api/channel';
import { JobError, type JobErrorKind } from '@nint/jobs';
import { InputError, LimitError } from '@nint/model';
import type { Logger } from 'pino';
import { from, type Observable } from 'rxjs';
import { ThreadCrash } from '../thread-pool';
import type { Runtime } from './runtime';

/** A status travels in a header, and many clients take only 8 KiB of those. It is percent-encoded there. */
const MAX_DETAIL_BYTES = 7000;

const CODES: Record<JobErrorKind, status> = {
  not_found: status.NOT_FOUND,
  key_conflict: status.ALREADY_EXISTS,
  wrong_state: status.FAILED_PRECONDITION,
  out_of_range: status.OUT_OF_RANGE,
  exhausted: status.RESOURCE_EXHAUSTED,
  too_large: status.RESOURCE_EXHAUSTED,
  timed_out: status.DEADLINE_EXCEEDED,
  unavailable: status.UNAVAILABLE,
  unauthenticated: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
};

export interface Call {
  readonly metadata: Metadata;
  readonly cancelled: boolean;
  once(event: 'cancelled', listener: () => void): unknown;
}

export type StreamCall = ServerWritableStream<unknown, unknown>;

function fitted(details: string): string {
  let text = details.slice(0, MAX_DETAIL_BYTES).toWellFormed();
  while (encodeURI(text).length > MAX_DETAIL_BYTES) text = text.slice(0, 0.95 * text.length).toWellFormed();
  return text.length < details.length ? `${text}...` : text;
}

/** An error that is ready to be sent. */
class Refusal extends Error implements StatusObject {
  readonly details: string;
  readonly metadata = new Metadata();

  constructor(
    readonly code: status,
    details: string,
    retryAfter?: number,
  ) {
    super(fitted(details));
    this.details = this.message;
    if (retryAfter !== undefined) this.metadata.set(RETRY_TRAILER, String(Math.ceil(retryAfter)));
  }
}

export function refusalOf(error: unknown, log: Logger): Error & StatusObject {
  if (error instanceof Refusal) return error;
  if (error instanceof LimitError) return new Refusal(status.RESOURCE_EXHAUSTED, error.message);
  if (error instanceof InputError) return new Refusal(status.INVALID_ARGUMENT, error.message);
  if (error instanceof JobError) return new Refusal(CODES[error.kind], error.message, error.retryAfter);
  if (error instanceof ThreadCrash && error.isOutOfMemory) {
    return new Refusal(status.RESOURCE_EXHAUSTED, `the model is too large: ${error.message}`);
  }
  // So ends the reading of an upload that was cancelled or given up.
  if ((error as NodeJS.ErrnoException | null)?.code === 'ERR_STREAM_PREMATURE_CLOSE') return ENDED;
  log.error({ err: error }, 'a call failed');
  return new Refusal(status.INTERNAL, `the service failed: ${error instanceof Error ? error.message : String(error)}`);
}

/** Every call ends so, and an error is dear to make. */
const ENDED = new Refusal(status.CANCELLED, 'the call has ended');

function controllerOf(call: Call): AbortController {
  const controller = new AbortController();
  const abort = (): void => controller.abort(ENDED);
  if (call.cancelled) abort();
  else call.once('cancelled', abort);
  return controller;
}

/** Aborts when the caller cancels or goes away, or its deadline passes. */
export function signalOf(call: Call): AbortSignal {
  return controllerOf(call).signal;
}

/** Sends a generator's messages no faster than the caller reads them. When the service stops, the stream is UNAVAILABLE. */
export function streamOf<T>(
  runtime: Runtime,
  call: StreamCall,
  open: (signal: AbortSignal) => AsyncIterable<T>,
): Observable<T> {
  const { stopping, log } = runtime;
  const controller = controllerOf(call);
  const { signal } = controller;
  const stop = (): void => controller.abort(stopping.reason);
  async function* paced(): AsyncGenerator<T, void> {
    stopping.addEventListener('abort', stop);
    try {
      stopping.throwIfAborted();
      for await (const message of open(signal)) {
        yield message;
        if (call.writableNeedDrain) await once(call, 'drain', { signal });
      }
    } catch (error) {
      throw refusalOf(signal.aborted ? signal.reason : error, log);
    } finally {
      stopping.removeEventListener('abort', stop);
    }
  }
  return from(paced());
}
