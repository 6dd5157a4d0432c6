import { status } from '@grpc/grpc-js';
import { JobError } from '@nint/jobs';
import { InputError } from '@nint/model';
import type { Request, Response } from 'express';
import type { z } from 'zod';
import { AdmittedCall, type Caller, type CallKind } from '../host/admitted-call';
import type { Runtime } from '../host/runtime';
import { sharedCopyOf } from '../stages/intake';
import { HttpError, sendProblem } from './problem';
import { checked, parsedQuery } from './query';

/** A body that is parsed on the event loop. A year's roster of 500 people takes about this much. */
const MAX_JSON_BYTES = 8 << 20;

/** Every request ends so, and an error is dear to make. */
const ENDED = new HttpError(499, 'the request has ended');

/** One request and its answer. */
export class Exchange {
  /** Set once the request is admitted. A public route has none. */
  caller!: Caller;
  private readonly call: AdmittedCall;
  private readonly controller = new AbortController();

  constructor(
    private readonly runtime: Runtime,
    kind: CallKind,
    readonly request: Request,
    readonly response: Response,
  ) {
    this.call = new AdmittedCall(runtime, kind, (error) => this.refuse(error));
    const stop = (): void => this.refuse(runtime.outOfPatience.reason);
    runtime.outOfPatience.addEventListener('abort', stop);
    response.once('close', () => {
      runtime.outOfPatience.removeEventListener('abort', stop);
      this.call.end(response.writableFinished ? status.OK : status.CANCELLED);
      this.controller.abort(ENDED);
    });
  }

  /** Aborts when the caller goes away, or has been refused. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get id(): string {
    return String(this.request.params.id);
  }

  header(name: string): string {
    return String(this.request.headers[name] ?? '');
  }

  /** Says whether the caller is still there. */
  async admit(): Promise<boolean> {
    const caller = await this.call.admit((name) => this.header(name));
    if (caller) this.caller = caller;
    return caller !== null;
  }

  /** For a call that waits or streams: the caller should ask another replica as soon as this one is stopping. */
  endAtStop(): void {
    const { stopping } = this.runtime;
    stopping.throwIfAborted();
    const stop = (): void => this.refuse(stopping.reason);
    stopping.addEventListener('abort', stop);
    this.response.once('close', () => stopping.removeEventListener('abort', stop));
  }

  query<Schema extends z.ZodObject>(schema: Schema): z.infer<Schema> {
    return parsedQuery(schema, new URLSearchParams(/\?(.*)/s.exec(this.request.originalUrl)?.[1]));
  }

  /** Hands on the body piece by piece, each counted against the caller's quota as it comes. */
  receive(take: (piece: Buffer) => void): Promise<void> {
    const { request, response, call, signal } = this;
    signal.throwIfAborted();
    if (/^100-continue$/i.test(this.header('expect'))) response.writeContinue();
    call.beginUpload();
    return new Promise<void>((resolve, reject) => {
      const onPiece = (piece: Buffer): void => {
        try {
          call.hold(piece.length);
          take(piece);
        } catch (error) {
          fail(error);
        }
      };
      const fail = (error: unknown): void => {
        request.off('data', onPiece);
        reject(error);
      };
      signal.addEventListener('abort', () => fail(signal.reason));
      request.on('data', onPiece).once('end', resolve);
    }).finally(() => call.endUpload());
  }

  async pieces(): Promise<Uint8Array[]> {
    const pieces: Uint8Array[] = [];
    await this.receive((piece) => pieces.push(sharedCopyOf(piece)));
    return pieces;
  }

  /** An empty body counts as an empty object. */
  async json<Schema extends z.ZodType>(schema: Schema): Promise<z.infer<Schema>> {
    const pieces: Buffer[] = [];
    let size = 0;
    await this.receive((piece) => {
      if ((size += piece.length) > MAX_JSON_BYTES) {
        throw new JobError('too_large', `this route takes at most ${MAX_JSON_BYTES >> 20} MiB`);
      }
      pieces.push(piece);
    });
    try {
      return checked(schema, JSON.parse(new TextDecoder().decode(Buffer.concat(pieces)).trim() || '{}'));
    } catch (error) {
      throw error instanceof SyntaxError ? new InputError(`the body is not JSON: ${error.message}`) : error;
    }
  }

  send(code: number, type: string, content: string | Uint8Array, headers: Record<string, string> = {}): void {
    if (this.response.headersSent) return;
    const described = { 'content-type': type, 'content-length': Buffer.byteLength(content) };
    this.response.writeHead(code, { ...described, ...headers }).end(content);
  }

  sendJson(code: number, value: unknown, headers?: Record<string, string>): void {
    this.send(code, 'application/json', `${JSON.stringify(value)}\n`, headers);
  }

  refuse(error: unknown): void {
    if (this.signal.aborted) return;
    this.call.end(sendProblem(this.request, this.response, error, this.runtime.log));
    this.controller.abort(ENDED);
  }
}
