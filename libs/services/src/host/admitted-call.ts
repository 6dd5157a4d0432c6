// What every call goes through, over gRPC or HTTP: it is authenticated, limited, counted and traced.
import { status } from '@grpc/grpc-js';
import { JobError, LONGEST_TIMER } from '@nint/jobs';
import type { Identity } from '../security/authenticator';
import type { UsageHandle } from '../security/usage';
import type { Span } from '../telemetry/tracer';
import type { Runtime } from './runtime';

/** A stage call that keeps to its tenant's time limit has this much longer to read its model and to answer. */
const STAGE_GRACE_SECONDS = 1;

/** Who makes a call. */
export interface Caller extends Identity {
  readonly span: Span;
  /** Counts bytes that the call holds until it ends, and throws if they are too many. */
  hold(bytes: number): void;
}

export interface CallKind {
  /** The program's own name for the method or the route. */
  readonly name: string;
  readonly system: 'grpc' | 'http';
  /** It computes for as long as it is open. */
  readonly isStageCall?: boolean;
  /** A job's solver may make it. */
  readonly takesPass?: boolean;
}

/** One call, from its headers to its end. */
export class AdmittedCall {
  isOver = false;
  private readonly began = performance.now();
  private span: Span | undefined;
  private handle: UsageHandle | undefined;
  private timeLimit: NodeJS.Timeout | undefined;
  private idleLimit: NodeJS.Timeout | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly kind: CallKind,
    /** Ends the call with an error. */
    private readonly refuse: (error: JobError) => void,
  ) {}

  /** Null if the call has ended meanwhile. */
  async admit(headerOf: (name: string) => string): Promise<Caller | null> {
    const { authenticator, store, tracer, usage } = this.runtime;
    const { name, system, isStageCall = false, takesPass } = this.kind;
    const span = tracer.begin(name, 'SERVER', headerOf('traceparent'), { 'rpc.system': system });
    this.span = span;
    const identity = await authenticator.identify(headerOf('authorization'), store);
    if (this.isOver) return null;
    if (identity.job && !takesPass) throw new JobError('forbidden', "a job's pass only offers candidates");
    if (!identity.job) this.handle = usage.begin(identity, isStageCall);
    if (identity.quota && isStageCall) this.limitTime(identity.quota.timeLimitSeconds);
    return { ...identity, span, hold: (bytes) => this.hold(bytes) };
  }

  hold(bytes: number): void {
    this.idleLimit?.refresh();
    if (!this.isOver) this.handle?.receive(bytes);
  }

  /** Until `endUpload`, a caller that sends nothing for too long is refused, which frees what it holds. */
  beginUpload(): void {
    const seconds = this.runtime.settings.uploadIdle;
    const refuse = (): void => this.refuse(new JobError('timed_out', `the upload sent nothing for ${seconds} s`));
    if (!this.isOver) this.idleLimit = setTimeout(refuse, Math.min(1000 * seconds, LONGEST_TIMER));
  }

  endUpload(): void {
    clearTimeout(this.idleLimit);
    this.idleLimit = undefined;
  }

  end(code: status): void {
    if (this.isOver) return;
    this.isOver = true;
    clearTimeout(this.timeLimit);
    this.endUpload();
    this.handle?.close();
    if (this.kind.system === 'grpc') this.span?.set({ 'rpc.grpc.status_code': code });
    this.span?.end(code === status.OK ? undefined : status[code]);
    this.runtime.metrics.countCall(this.kind.name, status[code], (performance.now() - this.began) / 1000);
  }

  private limitTime(seconds: number): void {
    const refuse = (): void => this.refuse(new JobError('exhausted', `your quota of ${seconds} s is used up`));
    this.timeLimit = setTimeout(refuse, Math.min(1000 * (seconds + STAGE_GRACE_SECONDS), LONGEST_TIMER));
  }
}
