import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkLimit, currentLimits, InputError, pastLimit } from '@nint/model';

export type Chunks = AsyncGenerator<Buffer, void>;

export const CHUNK_BYTES = 1 << 19;
const GZIP_MAGIC = '1f8b';
/** Deflate can do no better, so a trailer that says more is not one. */
const BEST_GZIP_RATIO = 1032;
const OTHER_ARCHIVES = { zip: /^504b0304/, bzip2: /^425a683.314159/, xz: /^fd377a58/, zstd: /^28b52ffd/ };

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** Refuses a stream as soon as it passes a limit. */
export async function* counted(limit: 'bytes' | 'unpackedBytes', file: string, chunks: Chunks): Chunks {
  let room = currentLimits()[limit];
  for await (const chunk of chunks) {
    if ((room -= chunk.length) < 0) throw pastLimit(limit, file);
    yield chunk;
  }
}

/** A gzip file ends in its unpacked length, modulo 2³². One that was cut short ends in anything. */
export function checkGzipTrailer(file: string, size: number, head: Buffer, trailer: Buffer): void {
  const declared = trailer.readUInt32LE();
  if (head.toString('hex', 0, 2) !== GZIP_MAGIC || declared > BEST_GZIP_RATIO * size) return;
  checkLimit('unpackedBytes', declared, `${file}: the gzip data is cut short, or too large`);
}

/** At least `size` bytes from the start, if there are so many, and a stream that still holds them. */
export async function peek(chunks: Chunks, size: number): Promise<{ head: Buffer; all: Chunks }> {
  const taken: Buffer[] = [];
  for (let length = 0; length < size;) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    length += next.value.length;
  }
  async function* all(): Chunks {
    try {
      yield* taken;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return { head: taken.length === 1 ? taken[0] : Buffer.concat(taken), all: all() };
}

/** Undoes gzip, which is told by the content. */
export async function* unpacked(file: string, chunks: Chunks): Chunks {
  const { head, all } = await peek(chunks, 8);
  const magic = head.toString('hex', 0, 8);
  const archive = Object.entries(OTHER_ARCHIVES).find(([, pattern]) => pattern.test(magic));
  if (archive) {
    await chunks.return();
    throw new InputError(`${file}: this is a ${archive[0]} archive; unpack it first, or use gzip`);
  }
  yield* magic.startsWith(GZIP_MAGIC) ? counted('unpackedBytes', file, gunzipped(file, all)) : all;
}

async function* gunzipped(file: string, chunks: Chunks): Chunks {
  try {
    // Errors arrive through the iteration, so the callback has nothing to do.
    yield* pipeline(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  } catch (error) {
    const code = codeOf(error);
    if (!code.startsWith('Z_')) throw error;
    throw new InputError(`${file}: the gzip data is ${code === 'Z_BUF_ERROR' ? 'cut short' : 'broken'}`, {
      cause: error,
    });
  }
}
