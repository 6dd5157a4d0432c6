import { EventEmitter } from 'node:events';
import { connect, ErrorCode, type JetStreamManager, type NatsConnection, NatsError, type Subscription } from 'nats';
import { JobError } from '../job-error';
import { pause } from '../waiting';
import { connectionOptionsOf, type NatsAccess } from './nats-access';
import { Requester } from './requester';

const RECONNECT_MILLISECONDS = 250;
/** A broker that hangs is taken for dead after about three of these. */
const PING_MILLISECONDS = 2000;
const REQUEST_MILLISECONDS = 4000;
/** A server can answer pings while JetStream has no leader. After this many probes in a row, the link counts as down. */
const MAX_FAILED_PROBES = 2;
const PROBE_MILLISECONDS = 1000;
const HINT_PREFIX = 'nint.hints';
/** JetStream's codes for a stream or a consumer that does not exist. */
const NOT_LAID_OUT = [10059, 10014];

export interface Session {
  readonly manager: JetStreamManager;
  readonly requester: Requester;
}

/** What the link does on each connection. */
interface Duties {
  readonly layOut: (manager: JetStreamManager, serverVersion: string) => Promise<void>;
  /** Rejects unless JetStream works. */
  readonly probe: (session: Session) => Promise<unknown>;
}

export interface LinkOptions extends NatsAccess {
  /** Hears that the link is up, with null, or why it is down. */
  readonly onChange?: (trouble: string | null) => void;
}

/** JetStream's own number for an error. */
function apiCodeOf(error: unknown): number {
  return error instanceof NatsError ? (error.api_error?.err_code ?? 0) : 0;
}

function causeOf(error: unknown): string {
  if (!(error instanceof NatsError)) return error instanceof Error ? error.message : String(error);
  const isSilence = error.code === ErrorCode.NoResponders || error.code === ErrorCode.Timeout;
  return error.api_error?.description ?? (isSilence ? 'no answer' : error.message);
}

/** One connection to NATS, kept up for ever. Each time it comes up, `layOut` creates whatever is missing. */
export class NatsLink {
  private readonly closing = new AbortController();
  private readonly hints = new EventEmitter().setMaxListeners(0);
  private readonly subscriptions = new Map<string, Subscription>();
  /** The calls under way, each by its way to fail. */
  private readonly calls = new Set<(error: Error) => void>();
  private readonly kept: Promise<void>;
  private connection: NatsConnection | null = null;
  private session: Session | null = null;
  private trouble: string | null = 'not yet connected';

  constructor(
    private readonly options: LinkOptions,
    private readonly duties: Duties,
  ) {
    this.kept = this.keepUp();
  }

  isUp(): boolean {
    return this.session !== null;
  }

  /** Fails at once while the link is down, and as soon as it goes down. */
  call<T>(action: (session: Session) => Promise<T>): Promise<T> {
    const { session, connection, calls } = this;
    if (!session) return Promise.reject(this.unavailable());
    return new Promise<T>((resolve, reject) => {
      calls.add(reject);
      action(session)
        .then(resolve, (error: unknown) => {
          if (!(error instanceof NatsError)) return reject(error);
          // A new connection lays out what is missing.
          if (NOT_LAID_OUT.includes(apiCodeOf(error))) void connection?.close();
          reject(new JobError('unavailable', `NATS is unavailable: ${causeOf(error)}`));
        })
        .finally(() => calls.delete(reject));
    });
  }

  /** Lost while the link is down. */
  tell(subject: string, text = ''): void {
    if (this.connection?.isClosed() === false) this.connection.publish(subject, text);
  }

  hint(topic: string): void {
    this.tell(`${HINT_PREFIX}.${topic}`);
  }

  onHint(topic: string, listener: () => void): () => void {
    if (this.hints.on(topic, listener).listenerCount(topic) === 1) this.subscribe(topic);
    return () => {
      if (this.hints.off(topic, listener).listenerCount(topic) > 0) return;
      this.subscriptions.get(topic)?.unsubscribe();
      this.subscriptions.delete(topic);
    };
  }

  async close(): Promise<void> {
    this.closing.abort();
    // The last words to the queue may still be in the buffer.
    if (this.session) {
      await Promise.race([this.connection?.flush().catch(() => undefined), pause(RECONNECT_MILLISECONDS)]);
    }
    await this.connection?.close();
    await this.kept;
  }

  private subscribe(topic: string): void {
    if (this.connection?.isClosed() !== false) return;
    const callback = (): void => void this.hints.emit(topic);
    this.subscriptions.set(topic, this.connection.subscribe(`${HINT_PREFIX}.${topic}`, { callback }));
  }

  private unavailable(): JobError {
    return new JobError('unavailable', `NATS is unavailable: ${this.trouble}`);
  }

  private report(trouble: string | null): void {
    if (trouble !== this.trouble && !this.closing.signal.aborted) this.options.onChange?.(trouble);
    this.trouble = trouble;
  }

  /** The client's own reconnection would send buffered requests long after their callers were told that they failed. */
  private async keepUp(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const trouble = await this.holdConnection().then(() => 'the connection was lost', causeOf);
      this.session = null;
      this.report(trouble);
      for (const fail of this.calls) fail(this.unavailable());
      await this.connection?.close();
      await pause(RECONNECT_MILLISECONDS, signal);
    }
  }

  private async holdConnection(): Promise<void> {
    const timeout = REQUEST_MILLISECONDS;
    const connection = await connect({
      ...(await connectionOptionsOf(this.options)),
      reconnect: false,
      pingInterval: PING_MILLISECONDS,
      timeout,
    });
    this.connection = connection;
    if (this.closing.signal.aborted) return;
    for (const topic of this.hints.eventNames()) this.subscribe(String(topic));
    const manager = await connection.jetstreamManager({ timeout });
    await this.duties.layOut(manager, connection.info?.version ?? '');
    const session = { manager, requester: new Requester(connection, timeout) };
    await this.duties.probe(session);
    this.session = session;
    this.report(null);
    const lost = new AbortController();
    await Promise.race([connection.closed(), this.keepProbing(session, lost.signal)]).finally(() => lost.abort());
  }

  private async keepProbing(session: Session, signal: AbortSignal): Promise<void> {
    for (let failures = 0; !signal.aborted; await pause(PROBE_MILLISECONDS, signal)) {
      try {
        await this.duties.probe(session);
        failures = 0;
      } catch (error) {
        if (++failures === MAX_FAILED_PROBES) throw error;
      }
    }
  }
}
