type NumberArray = Float64Array | Int32Array | Uint8Array;

function shareArray(array: NumberArray): NumberArray {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const SameType = array.constructor as new (buffer: SharedArrayBuffer) => NumberArray;
  const copy = new SameType(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

/** A copy of plain data with every typed array in shared memory, so that a message to a thread copies none of them. */
export function share<T>(data: T): T {
  if (typeof data !== 'object' || data === null) return data;
  if (ArrayBuffer.isView(data)) return shareArray(data as unknown as NumberArray) as T;
  if (Array.isArray(data)) return data.map(share) as T;
  return Object.fromEntries(Object.entries(data).map(([key, part]) => [key, share(part)])) as T;
}
