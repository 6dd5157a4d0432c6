import { InputError } from '@nint/model';

/** The size of the pieces of an upload or a download. */
export const CHUNK_BYTES = 1 << 20;

export interface Codec<T> {
  encode(message: T): { finish(): Uint8Array };
  decode(bytes: Uint8Array): T;
}

/** A message that is still, or already, in bytes, so that a worker thread bears the cost of a large one. */
export type Encoded<T> = Uint8Array & { readonly message?: T };

export interface Method<Request, Response> {
  readonly name: string;
  readonly requestType: Codec<Request>;
  readonly requestStream: boolean;
  readonly responseType: Codec<Response>;
  readonly responseStream: boolean;
}

export interface Service {
  readonly fullName: string;
  readonly methods: Readonly<Record<string, Method<unknown, unknown>>>;
}

export function encoded<T>(codec: Codec<T>, message: T): Encoded<T> {
  return codec.encode(message).finish();
}

export function decodedRequest<T>(codec: Codec<T>, bytes: Encoded<T>): T {
  try {
    return codec.decode(bytes);
  } catch (error) {
    throw new InputError(`the request cannot be decoded: ${(error as Error).message}`);
  }
}

/** A serialiser for gRPC that lets bytes pass. */
export function serialiser<T>(codec: Codec<T>): (message: T | Encoded<T>) => Buffer {
  return (message) => {
    const bytes = ArrayBuffer.isView(message) ? message : encoded(codec, message);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  };
}

export function* chunksOf(bytes: Uint8Array): Generator<Uint8Array, void> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** A problem as a JSON file. JSON would write a number that is not finite as null, which as a bound means none. */
export function jsonFileOf(name: string, problem: unknown): { name: string; content: Uint8Array } {
  const spelled = (_key: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  return { name: `${name}.json`, content: Buffer.from(JSON.stringify(problem, spelled)) };
}
