/** The version of everything that is stored: records, pages of events, objects, marks and tasks. */
export const FORMAT_VERSION = 1;

export function encode(content: object): Uint8Array {
  return Buffer.from(JSON.stringify({ formatVersion: FORMAT_VERSION, ...content }));
}

/** Refuses another release's data, which is then left for a replica that can read it. */
export function decode<T>(bytes: Uint8Array, revive?: (key: string, value: unknown) => unknown): T {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  const { formatVersion, ...content } = JSON.parse(text, revive) as { formatVersion: unknown };
  if (formatVersion === FORMAT_VERSION) return content as T;
  throw new RangeError(
    `a stored record has format version ${String(formatVersion)}, but this release reads ${FORMAT_VERSION}`,
  );
}
