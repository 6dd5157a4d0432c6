import { pack, unpack } from './packing';

test('arrays, infinities and any text come back, and an array used twice is stored once', () => {
  const long = Float64Array.from({ length: 1000 }, (_, k) => (k % 2 ? -Infinity : k / 3));
  const data = {
    bound: -Infinity,
    names: ['__proto__', '{"$number":"1"}', 'é\ud800'],
    parts: [{ flags: Uint8Array.of(1, 0, 1), long }, { indices: Int32Array.of(7, -1, 2).subarray(1), long }, null],
    none: new Float64Array(0),
  };
  const bytes = pack(data);
  expect(unpack(bytes)).toEqual(data);
  expect(bytes.length).toBeLessThan(2 * long.byteLength);
});

test('a later format version is refused', () => {
  const bytes = pack({});
  bytes[Buffer.from(bytes).indexOf(':2') + 1]++;
  expect(() => unpack(bytes)).toThrow('format version 3');
});
