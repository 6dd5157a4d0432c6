// Plain data with typed arrays, as bytes: the length of a JSON header, the header, and then each array.
import { decode, encode } from './format';

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
const LENGTH_BYTES = 8;

type ArrayName = keyof typeof ARRAY_TYPES;
/** What stands in the header for a value that JSON cannot hold. */
type Marker = { $array: ArrayName; at: number; length: number } | { $number: string };

/** Bytes that unpack to a `T`. They are in shared memory, so a message to a thread copies nothing. */
export type Packed<T> = Uint8Array & { readonly content?: T };

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

export function sharedBytes(size: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(size));
}

/** The data's keys must be the program's own; its strings may be a user's. */
export function pack<T>(data: T): Packed<T> {
  const placed = new Map<ArrayBufferView, number>();
  let size = 0;
  const marked = (value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(marked);
    if (value instanceof Map || value instanceof Set) throw new Error('a Map or a Set cannot be packed');
    if (!ArrayBuffer.isView(value))
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, marked(part)]));
    const name = value.constructor.name;
    if (!(name in ARRAY_TYPES)) throw new Error(`a ${name} cannot be packed`);
    if (!placed.has(value)) {
      placed.set(value, size);
      size += aligned(value.byteLength);
    }
    return { $array: name, at: placed.get(value), length: (value as Uint8Array).length };
  };
  const header = encode({ data: marked(data) });
  const start = LENGTH_BYTES + aligned(header.length);
  const bytes = sharedBytes(start + size);
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  bytes.set(header, LENGTH_BYTES);
  for (const [array, at] of placed)
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), start + at);
  return bytes;
}

/** The arrays are views of the bytes, so this costs only as much as the header. */
export function unpack<T>(bytes: Packed<T>): T {
  const headerLength = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const start = bytes.byteOffset + LENGTH_BYTES + aligned(headerLength);
  const revive = (_key: string, value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const marker = value as Marker;
    if ('$number' in marker) return Number(marker.$number);
    if (!('$array' in marker)) return value;
    return new ARRAY_TYPES[marker.$array](bytes.buffer as ArrayBuffer, start + marker.at, marker.length);
  };
  return decode<{ data: T }>(bytes.subarray(LENGTH_BYTES, LENGTH_BYTES + headerLength), revive).data;
}
