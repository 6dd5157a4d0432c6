// Where bytes come from: a file, standard input or memory. Each keeps the limit on bytes.
import { constants, createReadStream, fstatSync, openSync } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { checkLimit, InputError } from '@nint/model';
import { CHUNK_BYTES, checkGzipTrailer, type Chunks, codeOf, counted } from './bytes';

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

const HELD_INPUT_KEY = 'nint.stdin';
const FILE_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'no permission to read the file',
};

/** What messages call a path. */
export function labelOf(path: string): string {
  return path === STANDARD_INPUT ? 'stdin' : path;
}

/** A plain read of a silent pipe would block a thread of Node's pool, and the process could not end at its time limit. */
async function* pipeChunks(fd: number): Chunks {
  const { Socket } = await import('node:net');
  yield* new Socket({ fd, writable: false }) as AsyncIterable<Buffer>;
}

/** By descriptor, since a worker thread's `process.stdin` is not the process's. */
async function* standardInputChunks(): Chunks {
  const held = getEnvironmentData(HELD_INPUT_KEY) as Uint8Array | undefined;
  if (held) return yield* memoryChunks(held);
  const stats = fstatSync(0);
  if (stats.isFIFO() || stats.isSocket()) return yield* pipeChunks(0);
  if ((await import('node:tty')).isatty(0))
    throw new InputError('stdin: this is a terminal; pipe a file in, or name one');
  checkLimit('bytes', stats.size, 'stdin');
  yield* createReadStream('', { fd: 0, autoClose: false, highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
}

async function checkStatedSizes(path: string, handle: FileHandle, size: number): Promise<void> {
  checkLimit('bytes', size, path);
  const at = async (position: number): Promise<Buffer> => (await handle.read(Buffer.alloc(4), 0, 4, position)).buffer;
  if (size > 4) checkGzipTrailer(path, size, await at(0), await at(size - 4));
}

async function* pathChunks(path: string): Chunks {
  const stats = await stat(path);
  if (process.platform === 'linux' && stats.isFIFO()) {
    return yield* pipeChunks(openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  }
  const handle = await open(path);
  try {
    if (stats.isFile()) await checkStatedSizes(path, handle, stats.size);
    for (;;) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

export async function* fileChunks(path: string): Chunks {
  const label = labelOf(path);
  try {
    yield* counted('bytes', label, path === STANDARD_INPUT ? standardInputChunks() : pathChunks(path));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const code = codeOf(error);
    throw new InputError(`${label}: ${FILE_FAULTS[code] ?? `the file cannot be read (${code})`}`, { cause: error });
  }
}

/** With `file`, the content is the whole of a file of that name, and its sizes are checked. */
export async function* memoryChunks(content: string | Uint8Array, file?: string): Chunks {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  if (file !== undefined) {
    checkLimit('bytes', bytes.length, file);
    if (bytes.length > 4) checkGzipTrailer(file, bytes.length, bytes, bytes.subarray(-4));
  }
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    // A turn of the event loop lets the caller's timer abort a long read.
    if (at > 0) await new Promise(setImmediate);
    yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/** A file's bytes as they are, to be read elsewhere. A file that cannot be opened gives the readers' own error. */
export async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of fileChunks(path)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Keeps all of standard input, so that this thread and those that it starts can read it again. */
export async function holdStandardInput(): Promise<void> {
  if (!getEnvironmentData(HELD_INPUT_KEY)) setEnvironmentData(HELD_INPUT_KEY, await readBytes(STANDARD_INPUT));
}
