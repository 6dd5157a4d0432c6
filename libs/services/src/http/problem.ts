// Errors as RFC 9457 has them.
import { STATUS_CODES } from 'node:http';
import { status } from '@grpc/grpc-js';
import { HttpException } from '@nestjs/common';
import { isJobError, JobError } from '@nint/jobs';
import { InputError, LimitError } from '@nint/model';
import type { Request, Response } from 'express';
import type { Logger } from 'pino';
import { refusalOf } from '../host/calls';
import type { LocatedFault } from '../thread/locate-faults';
import { ThreadCrash } from '../thread-pool';

/** A caller that is refused in the middle of its upload gets this long to notice, before it is cut off. */
const LINGER_MILLISECONDS = 2000;

const HTTP_CODES: Partial<Record<status, number>> = {
  [status.INVALID_ARGUMENT]: 400,
  [status.OUT_OF_RANGE]: 400,
  [status.UNAUTHENTICATED]: 401,
  [status.PERMISSION_DENIED]: 403,
  [status.NOT_FOUND]: 404,
  [status.DEADLINE_EXCEEDED]: 408,
  [status.ALREADY_EXISTS]: 409,
  [status.FAILED_PRECONDITION]: 409,
  [status.RESOURCE_EXHAUSTED]: 429,
  [status.UNAVAILABLE]: 503,
};

/** A refusal that only HTTP has. */
export class HttpError extends InputError {
  constructor(
    readonly httpCode: number,
    message: string,
    readonly faults?: readonly LocatedFault[],
  ) {
    super(message);
  }
}

/** Express's and Nest's own refusals. */
function recognised(error: unknown, { method, path }: Request): unknown {
  if (error instanceof URIError) return new InputError('the path is not properly encoded');
  if (!(error instanceof HttpException)) return error;
  if (error.getStatus() !== 404) return new HttpError(error.getStatus(), error.message);
  return new JobError('not_found', `there is no route ${method} ${path.slice(0, 200)}; /openapi.json lists them`);
}

/** gRPC has one code for what may succeed later and for what never will. HTTP tells them apart. */
function httpCodeOf(error: unknown, code: status): number {
  if (error instanceof HttpError) return error.httpCode;
  if (error instanceof LimitError) return 422;
  const isTooLarge = isJobError(error, 'too_large') || (error instanceof ThreadCrash && error.isOutOfMemory);
  return isTooLarge ? 413 : (HTTP_CODES[code] ?? 500);
}

/** Returns gRPC's code for the error, by which metrics count the calls of both protocols. */
export function sendProblem(request: Request, response: Response, thrown: unknown, log: Logger): status {
  const error = recognised(thrown, request);
  const { code, details } = refusalOf(error, log);
  if (response.headersSent) {
    // A stream that is cut short must not look whole.
    if (!response.writableEnded) response.destroy();
    return code;
  }
  const httpCode = httpCodeOf(error, code);
  const detail = error instanceof InputError ? error.message : details;
  const faults = error instanceof HttpError ? error.faults : undefined;
  const problem = { type: 'about:blank', title: STATUS_CODES[httpCode], status: httpCode, detail, code: status[code] };
  const retryAfter = error instanceof JobError ? (error.retryAfter ?? 0) : 0;
  response.writeHead(httpCode, {
    'content-type': 'application/problem+json',
    ...(httpCode === 401 && { 'www-authenticate': 'Bearer' }),
    ...((httpCode === 429 || httpCode === 503) && { 'retry-after': String(Math.max(1, Math.ceil(retryAfter / 1000))) }),
  });
  response.end(`${JSON.stringify({ ...problem, faults })}\n`);
  const cutOff = (): unknown => request.complete || request.socket.destroy();
  if (!request.resume().complete) setTimeout(cutOff, LINGER_MILLISECONDS).unref();
  return code;
}
