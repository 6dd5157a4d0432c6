// `nint backup` and `nint restore`, which talk to NATS themselves and need no service.
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { backUp, JobError, JobStore, pause, restore, type Restored } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { InputError } from '@nint/model';
import type { NatsSettings } from './host/settings';

/** Long enough for a new cluster to choose its leaders. */
const CONNECT_MILLISECONDS = 15_000;
const POLL_MILLISECONDS = 20;
/** A backup holds every tenant's models. */
const OWNER_ONLY = 0o600;

async function withStore<T>(nats: NatsSettings, file: string, use: (store: JobStore) => Promise<T>): Promise<T> {
  let trouble: string | null = 'no answer';
  const broker = new JetStreamBroker({ ...nats, onChange: (now) => (trouble = now) }, nats);
  try {
    for (const began = performance.now(); !broker.isUp(); await pause(POLL_MILLISECONDS)) {
      if (performance.now() - began > CONNECT_MILLISECONDS) throw new InputError(`NATS is unavailable: ${trouble}`);
    }
    return await use(new JobStore(broker)).catch((error: Error) => {
      if (error instanceof JobError) throw new InputError(error.message);
      throw error instanceof InputError || 'errno' in error ? new InputError(`${file}: ${error.message}`) : error;
    });
  } finally {
    await broker.close();
  }
}

/** The file appears whole or not at all. Gives the number of jobs. */
export function backUpTo(file: string, nats: NatsSettings): Promise<number> {
  return withStore(nats, file, async (store) => {
    const draft = `${file}.${process.pid}.tmp`;
    let jobs = 0;
    try {
      const lines = backUp(store, () => jobs++);
      await pipeline(lines, createGzip(), createWriteStream(draft, { mode: OWNER_ONLY, flush: true }));
      await rename(draft, file);
      return jobs;
    } finally {
      await rm(draft, { force: true });
    }
  });
}

/** `readline` would read far ahead of a slow store, and a line is most of a megabyte. */
async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string, void> {
  let begun = '';
  for await (const chunk of chunks) {
    const [rest, ...later] = chunk.toString('latin1').split('\n');
    begun += rest;
    for (const next of later) {
      yield Buffer.from(begun, 'latin1').toString();
      begun = next;
    }
  }
}

export function restoreFrom(file: string, nats: NatsSettings): Promise<Restored> {
  return withStore(nats, file, async (store) => {
    // gzip's checksum comes at the end, so the file is read once before anything is stored.
    await pipeline(
      createReadStream(file),
      createGunzip(),
      new Writable({ write: (_chunk, _encoding, done) => done() }),
    );
    return restore(store, linesOf(createReadStream(file).pipe(createGunzip())));
  });
}
