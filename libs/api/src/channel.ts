// An entry of its own, `@nint/api/channel`, so that worker threads do not load gRPC.
import { type CallOptions, type ChannelOptions, Client, credentials, Metadata, type ServiceError } from '@grpc/grpc-js';
import { authoritiesIn, systemAuthorities } from '@nint/jobs/authorities';
import { InputError } from '@nint/model';
import { type Codec, type Encoded, type Method, serialiser } from './codec';

const CHANNEL_OPTIONS: ChannelOptions = {
  // By default the wait grows to two minutes, and a service that restarts is back in two seconds.
  'grpc.initial_reconnect_backoff_ms': 100,
  'grpc.max_reconnect_backoff_ms': 500,
  // Finds out a server whose machine has gone without closing the connection.
  'grpc.keepalive_time_ms': 10_000,
  'grpc.keepalive_timeout_ms': 10_000,
  'grpc.max_receive_message_length': -1,
  'grpc.enable_http_proxy': 0,
  'grpc.enable_channelz': 0,
  'grpc.service_config': JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
};

/** The trailer in which a refusal gives the milliseconds after which the call may succeed. */
export const RETRY_TRAILER = 'retry-after-ms';

export interface ChannelSecurity {
  /** In PEM. Without `ca` the system's authorities are trusted. Without all this the channel speaks plaintext. */
  readonly tls?: { readonly ca?: Buffer; readonly cert?: Buffer; readonly key?: Buffer };
  /** Asked before each call, for its bearer token. */
  readonly token?: () => string | Promise<string>;
}

export interface CallLimits {
  readonly headers?: Readonly<Record<string, string>>;
  /** Cancels the call, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The call's deadline, from now. */
  readonly seconds?: number;
}

export function isGrpcError(error: unknown): error is ServiceError {
  return typeof error === 'object' && error !== null && 'details' in error && 'metadata' in error;
}

/** gRPC's own variable narrows the trust to its file, and to that of OpenSSL's variable. */
function defaultAuthorities(): Buffer {
  const { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: own, SSL_CERT_FILE } = process.env;
  return Buffer.from(own ? authoritiesIn([own, SSL_CERT_FILE]) : systemAuthorities());
}

function callOptions({ signal, seconds }: CallLimits): CallOptions {
  signal?.throwIfAborted();
  return seconds === undefined ? {} : { deadline: Date.now() + 1000 * seconds };
}

/** Typed calls on one service at one address, as promises and iterators. */
export class Channel {
  private readonly client: Client;

  constructor(
    address: string,
    private readonly service: { readonly fullName: string },
    private readonly security: ChannelSecurity = {},
  ) {
    const { tls } = security;
    const trust = tls
      ? credentials.createSsl(tls.ca ?? defaultAuthorities(), tls.key, tls.cert)
      : credentials.createInsecure();
    this.client = new Client(address, trust, CHANNEL_OPTIONS);
  }

  call<In, Out>(method: Method<In, Out>, request: NoInfer<In | Encoded<In>>, limits: CallLimits = {}): Promise<Out> {
    return this.answerOf(limits, (metadata, options, callback) =>
      this.client.makeUnaryRequest(...this.route(method), request, metadata, options, callback),
    );
  }

  upload<In, Out>(method: Method<In, Out>, requests: Iterable<NoInfer<In>>, limits: CallLimits = {}): Promise<Out> {
    return this.answerOf(limits, (metadata, options, callback) => {
      const call = this.client.makeClientStreamRequest(...this.route(method), metadata, options, callback);
      for (const request of requests) call.write(request);
      return call.end();
    });
  }

  async *stream<In, Out>(
    method: Method<In, Out>,
    request: NoInfer<In>,
    limits: CallLimits = {},
  ): AsyncGenerator<Out, void> {
    const { signal } = limits;
    const call = this.client.makeServerStreamRequest(
      ...this.route(method),
      request,
      await this.metadataOf(limits),
      callOptions(limits),
    );
    const cancel = (): void => call.cancel();
    // Cancelling raises an error, which may come after the reader has gone.
    call.on('error', () => undefined);
    signal?.addEventListener('abort', cancel);
    try {
      yield* call as AsyncIterable<Out>;
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener('abort', cancel);
      cancel();
    }
  }

  close(): void {
    this.client.close();
  }

  private route<In, Out>(
    method: Method<In, Out>,
  ): [string, (message: In | Encoded<In>) => Buffer, Codec<Out>['decode']] {
    const decode = (bytes: Uint8Array): Out => method.responseType.decode(bytes);
    return [`/${this.service.fullName}/${method.name}`, serialiser(method.requestType), decode];
  }

  private async metadataOf({ headers = {} }: CallLimits): Promise<Metadata> {
    const metadata = new Metadata();
    const token = await this.security.token?.();
    // gRPC's own complaint would quote the token.
    if (token && !/^[!-~]+$/.test(token)) throw new InputError('a token has only ASCII letters, digits and signs');
    if (token) metadata.set('authorization', `Bearer ${token}`);
    for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
    return metadata;
  }

  private async answerOf<Out>(
    limits: CallLimits,
    begin: (
      metadata: Metadata,
      options: CallOptions,
      callback: (error: ServiceError | null, response?: Out) => void,
    ) => { cancel(): void },
  ): Promise<Out> {
    const { signal } = limits;
    const metadata = await this.metadataOf(limits);
    return new Promise((resolve, reject) => {
      const cancel = (): void => call.cancel();
      const call = begin(metadata, callOptions(limits), (error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (error) reject(signal?.aborted ? signal.reason : error);
        else resolve(response as Out);
      });
      signal?.addEventListener('abort', cancel);
    });
  }
}
