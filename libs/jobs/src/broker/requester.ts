// Requests to JetStream over plain publishes. The client's own build two errors with stack traces for each, which was a
// third of a service's time on small jobs.
import { createInbox, ErrorCode, type Msg, type MsgHdrs, type NatsConnection, NatsError } from 'nats';

const NO_RESPONDERS = 503;

/** What JetStream's API answers. */
export interface Reply {
  readonly error?: NatsError['api_error'];
  readonly message?: { readonly seq: number; readonly data?: string };
  readonly consumers?: string[];
  readonly seq?: number;
  readonly state?: { readonly messages: number };
}

export class Requester {
  private readonly inbox = createInbox();
  private readonly awaited = new Map<string, (message: Msg) => void>();
  private count = 0;

  constructor(
    private readonly connection: NatsConnection,
    private readonly timeout: number,
  ) {
    connection.subscribe(`${this.inbox}.*`, { callback: (_, message) => this.awaited.get(message.subject)?.(message) });
  }

  request(subject: string, data?: Uint8Array | string, headers?: MsgHdrs): Promise<Msg> {
    const reply = `${this.inbox}.${this.count++}`;
    return this.answer((hear) => {
      this.connection.publish(subject, data, { reply, headers });
      this.awaited.set(reply, hear);
      return () => this.awaited.delete(reply);
    });
  }

  /** Rejects with JetStream's error, unless its number is an expected one. */
  async ask(subject: string, data: Uint8Array | string, expected: number[] = [], headers?: MsgHdrs): Promise<Reply> {
    const reply = (await this.request(subject, data, headers)).json<Reply>();
    if (!reply.error || expected.includes(reply.error.err_code ?? 0)) return reply;
    throw Object.assign(new NatsError(reply.error.description, String(reply.error.code)), { api_error: reply.error });
  }

  /** A consumer's message comes under its own subject, so it needs a subscription of its own. */
  pull(subject: string, data: string): Promise<Msg> {
    const reply = `${this.inbox}.pull.${this.count++}`;
    return this.answer((hear) => {
      const subscription = this.connection.subscribe(reply, { max: 1, callback: (_, message) => hear(message) });
      this.connection.publish(subject, data, { reply });
      return () => subscription.isClosed() || subscription.unsubscribe();
    });
  }

  private answer(send: (hear: (message: Msg) => void) => () => unknown): Promise<Msg> {
    return new Promise((resolve, reject) => {
      const settle = (message?: Msg): void => {
        clearTimeout(timer);
        forget();
        if (!message) reject(NatsError.errorForCode(ErrorCode.Timeout));
        else if (message.headers?.code === NO_RESPONDERS) reject(NatsError.errorForCode(ErrorCode.NoResponders));
        else resolve(message);
      };
      const forget = send(settle);
      const timer = setTimeout(settle, this.timeout).unref();
    });
  }
}
