// Every call passes here before its request is read, whichever service or library has added its route. So a new
// route is authenticated, limited, counted and traced without a word of its own.
import { type Metadata, ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { JobError, LONGEST_TIMER } from '@nint/jobs';
import type { Identity } from '../security/authenticator';
import type { UsageHandle } from '../security/usage';
import type { Span } from '../telemetry/tracer';
import { refusalOf } from './calls';
import { HEALTH_SERVICE } from './introspection';
import type { Runtime } from './runtime';

type Call = Parameters<ServerInterceptor>[1];

const { IntakeServiceDefinition: intake, RoundingServiceDefinition: rounding } = wire;
const SOLVERS_ROUTE = `/${rounding.fullName}/${rounding.methods.offerCandidate.name}`;
const VALIDATION_ROUTE = `/${intake.fullName}/${intake.methods.validateModel.name}`;
/** A stage call that keeps to its tenant's time limit has this much longer to read its model and to answer. */
const STAGE_GRACE_SECONDS = 1;

/** Who makes a call. */
export interface Caller extends Identity {
  readonly span: Span;
}

const callers = new WeakMap<Metadata, Caller>();
const wireSizes = new WeakMap<object, number>();

export function callerOf({ metadata }: { readonly metadata: Metadata }): Caller {
  const caller = callers.get(metadata);
  if (!caller) throw new Error('the call has not passed the gate');
  return caller;
}

/** Lets the gate know how many bytes a decoded message had. */
export function withSize<T>(message: T, bytes: number): T {
  wireSizes.set(message as object, bytes);
  return message;
}

function isStageRoute(path: string): boolean {
  return path === VALIDATION_ROUTE || (path.startsWith('/nint.') && !path.startsWith(`/${intake.fullName}/`));
}

const headerOf = (metadata: Metadata, name: string): string => String(metadata.get(name)[0] ?? '');

/** One call, from its headers to its end. */
class GuardedCall {
  private readonly began = performance.now();
  private span: Span | undefined;
  private handle: UsageHandle | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isOver = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly path: string,
    private readonly call: Call,
  ) {}

  async admit(metadata: Metadata): Promise<void> {
    const { authenticator, store, tracer, usage } = this.runtime;
    const { path } = this;
    const span = tracer.begin(path.slice(1), 'SERVER', headerOf(metadata, 'traceparent'), { 'rpc.system': 'grpc' });
    this.span = span;
    const identity = await authenticator.identify(headerOf(metadata, 'authorization'), store);
    if (this.isOver) return;
    if (identity.job && path !== SOLVERS_ROUTE) throw new JobError('forbidden', "a job's pass only offers candidates");
    if (!identity.job) this.handle = usage.begin(identity, isStageRoute(path));
    if (identity.quota && isStageRoute(path)) this.limitTime(identity.quota.timeLimitSeconds);
    callers.set(metadata, { ...identity, span });
  }

  /** Says whether the message may go on. */
  receive(message: object): boolean {
    try {
      if (!this.isOver) this.handle?.receive(wireSizes.get(message) ?? 0);
    } catch (error) {
      this.refuse(error);
    }
    return !this.isOver;
  }

  refuse(error: unknown): void {
    const { code, details, metadata } = refusalOf(error, this.runtime.log);
    this.call.sendStatus({ code, details, metadata });
    this.end(code);
  }

  end(code: status): void {
    if (this.isOver) return;
    this.isOver = true;
    clearTimeout(this.timer);
    this.handle?.close();
    this.span?.set({ 'rpc.grpc.status_code': code });
    this.span?.end(code === status.OK ? undefined : status[code]);
    this.runtime.metrics.countCall(this.path.slice(1), status[code], (performance.now() - this.began) / 1000);
  }

  private limitTime(seconds: number): void {
    const refuse = (): void => this.refuse(new JobError('exhausted', `your quota of ${seconds} s is used up`));
    this.timer = setTimeout(refuse, Math.min(1000 * (seconds + STAGE_GRACE_SECONDS), LONGEST_TIMER));
  }
}

export function gateOf(runtime: Runtime): ServerInterceptor {
  return ({ path }, call) => {
    if (path.startsWith(`/${HEALTH_SERVICE}/`)) return new ServerInterceptingCall(call);
    const guarded = new GuardedCall(runtime, path, call);
    return new ServerInterceptingCall(call, {
      start: (listen) =>
        listen({
          onReceiveMetadata: (metadata, next) =>
            void guarded.admit(metadata).then(
              () => callers.has(metadata) && next(metadata),
              (error: unknown) => guarded.refuse(error),
            ),
          onReceiveMessage: (message: object, next) => guarded.receive(message) && next(message),
          onCancel: () => guarded.end(Date.now() >= +call.getDeadline() ? status.DEADLINE_EXCEEDED : status.CANCELLED),
        }),
      sendStatus: (ending, next) => {
        guarded.end(ending.code);
        next(ending);
      },
    });
  };
}
