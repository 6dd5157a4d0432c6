import { connect, ErrorCode, type JetStreamManager, type NatsConnection, NatsError, type Subscription } from 'nats';
import { JobError } from '../job-error';
import { pause, Signal } from '../waiting';
import { connectionOptionsOf, type NatsAccess } from './nats-access';
import { Requester } from './requester';
import { warningAbout } from './versions';

const RECONNECT_MILLISECONDS = 250;
/** A broker that hangs is taken for dead after about three of these. */
const PING_MILLISECONDS = 2000;
const REQUEST_MILLISECONDS = 4000;
/** A server can answer pings while JetStream has no leader. After this many probes in a row, the link counts as down. */
const MAX_FAILED_PROBES = 2;
/** A link is probed seldom while all is well, and at once when a call fails. */
const PROBE_MILLISECONDS = { well: 5000, troubled: 1000 };
const HINT_PREFIX = 'nint.hints';
/** JetStream's codes for a stream or a consumer that does not exist. */
const NOT_LAID_OUT = [10059, 10014];
/** Those for a write past the account's limit, past the server's, and to a disk that fails. */
const WRITE_REFUSED = [10002, 10023, 10047, 10077];

export interface Session {
  readonly manager: JetStreamManager;
  readonly requester: Requester;
}

/** What the link does on each connection. */
interface Duties {
  readonly layOut: (session: Session, serverVersion: string) => Promise<void>;
  /** Rejects unless JetStream works. */
  readonly probe: (session: Session) => Promise<unknown>;
  /** Rejects unless JetStream stores a value of the largest size. */
  readonly probeWrite: (session: Session) => Promise<unknown>;
}

interface Listener {
  readonly topic: string;
  readonly group: string | undefined;
  readonly hear: (text: string) => void;
  subscription?: Subscription;
}

export interface LinkOptions extends NatsAccess {
  /** Hears that the link is up, with null, or why it is down. */
  readonly onChange?: (trouble: string | null) => void;
  /** Hears once what is known against the server's version. */
  readonly onWarning?: (warning: string) => void;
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
  private readonly listeners = new Set<Listener>();
  private readonly failed = new Signal();
  /** The calls under way, each by its way to fail. */
  private readonly calls = new Set<(error: Error) => void>();
  private readonly kept: Promise<void>;
  private connection: NatsConnection | null = null;
  private session: Session | null = null;
  private trouble: string | null = 'not yet connected';
  private version = '';

  constructor(
    private readonly options: LinkOptions,
    private readonly duties: Duties,
  ) {
    this.kept = this.keepUp();
  }

  /** While writes are refused the link is not up, though calls are still made: reads work, and deletions make room. */
  isUp(): boolean {
    return this.session !== null && this.trouble === null;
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
          const isRefusal = WRITE_REFUSED.includes(apiCodeOf(error));
          const cause = isRefusal ? `it refuses writes: ${causeOf(error)}` : causeOf(error);
          if (!isRefusal) this.failed.notify();
          else if (session === this.session) this.report(cause);
          reject(new JobError('unavailable', `NATS is unavailable: ${cause}`));
        })
        .finally(() => calls.delete(reject));
    });
  }

  /** Lost while the link is down. */
  tell(subject: string, text = ''): void {
    if (this.connection?.isClosed() === false) this.connection.publish(subject, text);
  }

  hint(topic: string, text?: string): void {
    this.tell(`${HINT_PREFIX}.${topic}`, text);
  }

  onHint(topic: string, hear: (text: string) => void, group?: string): () => void {
    const listener: Listener = { topic, group, hear };
    this.listeners.add(listener);
    this.subscribe(listener);
    return () => {
      this.listeners.delete(listener);
      if (listener.subscription?.isClosed() === false) listener.subscription.unsubscribe();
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

  private subscribe(listener: Listener): void {
    if (this.connection?.isClosed() !== false) return;
    listener.subscription = this.connection.subscribe(`${HINT_PREFIX}.${listener.topic}`, {
      queue: listener.group,
      callback: (error, message) => void (error || listener.hear(message.string())),
    });
  }

  private checkVersion(version: string): void {
    const warning = version === this.version ? null : warningAbout(version);
    this.version = version;
    if (warning) this.options.onWarning?.(warning);
  }

  private unavailable(): JobError {
    return new JobError('unavailable', `NATS is unavailable: ${this.trouble}`);
  }

  private report(trouble: string | null): void {
    const isNew = trouble !== this.trouble;
    this.trouble = trouble;
    if (isNew && !this.closing.signal.aborted) this.options.onChange?.(trouble);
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
    for (const listener of this.listeners) this.subscribe(listener);
    this.checkVersion(connection.info?.version ?? '');
    const manager = await connection.jetstreamManager({ timeout });
    const session = { manager, requester: new Requester(connection, timeout) };
    await this.duties.layOut(session, this.version);
    await this.duties.probe(session);
    this.session = session;
    this.report(null);
    for (const { hear } of [...this.listeners]) hear('');
    const lost = new AbortController();
    await Promise.race([connection.closed(), this.keepProbing(session, lost.signal)]).finally(() => lost.abort());
  }

  private async keepProbing(session: Session, signal: AbortSignal): Promise<void> {
    const { well, troubled } = PROBE_MILLISECONDS;
    for (let failures = 0; ;) {
      await pause(troubled, signal);
      if (failures === 0 && this.trouble === null) await this.failed.wait(well - troubled, signal);
      if (signal.aborted) return;
      try {
        await this.duties.probe(session);
        failures = 0;
      } catch (error) {
        if (++failures === MAX_FAILED_PROBES) throw error;
      }
      if (this.trouble !== null) await this.recover(session);
    }
  }

  private async recover(session: Session): Promise<void> {
    const [write] = await Promise.allSettled([this.duties.probeWrite(session)]);
    if (write.status === 'fulfilled' && session === this.session) this.report(null);
  }
}
