/**
 * The version of everything that is stored: records, pages of events, objects, marks and tasks. Version 2 differs from
 * version 1 in a job's problem, which says what kind it is, and in its plan, which names the build that made it.
 */
export const FORMAT_VERSION = 2;
const READABLE_VERSIONS: readonly unknown[] = [1, FORMAT_VERSION];

export function encode(content: object): Uint8Array {
  return Buffer.from(JSON.stringify({ formatVersion: FORMAT_VERSION, ...content }));
}

/** Refuses a later release's data, which is then left for a replica that can read it. */
export function decode<T>(bytes: Uint8Array, revive?: (key: string, value: unknown) => unknown): T {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  const { formatVersion, ...content } = JSON.parse(text, revive) as { formatVersion: unknown };
  if (READABLE_VERSIONS.includes(formatVersion)) return content as T;
  throw new RangeError(
    `a stored record has format version ${String(formatVersion)}, but this release reads up to ${FORMAT_VERSION}`,
  );
}
