import { constants, openSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@nint/model';

export type Chunks = AsyncGenerator<Buffer, void>;

const CHUNK_BYTES = 1 << 19;
const GZIP_MAGIC = '1f8b';
const OTHER_ARCHIVES = { zip: /^504b0304/, bzip2: /^425a683.314159/, xz: /^fd377a58/, zstd: /^28b52ffd/ };
const FILE_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'no permission to read the file',
};

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** A plain read of a silent pipe would block a thread of Node's pool, and the process could not end at its time limit. */
async function* pipeChunks(path: string): Chunks {
  const { Socket } = await import('node:net');
  yield* new Socket({
    fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
    writable: false,
  }) as AsyncIterable<Buffer>;
}

export async function* fileChunks(path: string): Chunks {
  try {
    if (process.platform === 'linux' && (await stat(path)).isFIFO()) return yield* pipeChunks(path);
    const handle = await open(path);
    try {
      for (;;) {
        const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await handle.close();
    }
  } catch (error) {
    const code = codeOf(error);
    throw new InputError(`${path}: ${FILE_FAULTS[code] ?? `the file cannot be read (${code})`}`, { cause: error });
  }
}

export async function* memoryChunks(content: string | Uint8Array): Chunks {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    // A turn of the event loop lets the caller's timer abort a long read.
    if (at > 0) await new Promise(setImmediate);
    yield bytes.subarray(at, at + CHUNK_BYTES);
  }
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
  yield* magic.startsWith(GZIP_MAGIC) ? gunzipped(file, all) : all;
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
