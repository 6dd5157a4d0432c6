type NumberArray = Float64Array | Int32Array | Uint8Array;

function shareArray(array: NumberArray): NumberArray {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const SameType = array.constructor as new (buffer: SharedArrayBuffer) => NumberArray;
  const copy = new SameType(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

/**
 * Plain data with every typed array in shared memory, so that a message to a thread copies none of them. A part that
 * has no such array is not copied.
 */
export function share<T>(data: T): T {
  if (typeof data !== 'object' || data === null) return data;
  if (ArrayBuffer.isView(data)) return shareArray(data as unknown as NumberArray) as T;
  let copy = data;
  for (const key in data) {
    const part = share(data[key]);
    if (Object.is(part, data[key])) continue;
    if (copy === data) copy = (Array.isArray(data) ? [...data] : { ...data }) as typeof data;
    copy[key] = part;
  }
  return copy;
}
