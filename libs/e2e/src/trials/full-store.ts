// A store with a small limit of its own fills up: first with jobs, and then to the brim by another writer.
import { ServiceError } from '@nint/client';
import { type Bucket, pause } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { untilHealth } from '../health';
import { scrape } from '../scrape';
import { marketSplit, smallModel } from '../workloads';
import { Rig } from './rig';
import { faultsOfResult } from './verdicts';

const LIMIT_MEBIBYTES = 16;
const MEBIBYTE = 2 ** 20;
const FILLER = 'filler';
const PATIENCE_MILLISECONDS = 180_000;
/** Long enough for a first solution on a busy machine. */
const JOB_SECONDS = 4;
const POLL_MILLISECONDS = 100;

/** Writes ever smaller values until none fits, or until so many bytes are written. */
export async function fill(bucket: Bucket, bytes = Infinity): Promise<void> {
  for (let [size, written] = [MEBIBYTE / 4, 0]; size >= 1 && written < bytes;) {
    await bucket.put(`${FILLER}.${written}`, new Uint8Array(size)).then(
      () => (written += size),
      () => (size /= 4),
    );
  }
}

/** Gives what went wrong, in sentences. */
export function runFullStore(nodes: number, tell?: (line: string) => void): Promise<string[]> {
  // As in the overlays: one node has a limit that nint must be told, and a cluster has an account with a lower one.
  const told = nodes === 1 ? ['--max-storage', String(LIMIT_MEBIBYTES)] : [];
  const flags = ['--threads', '1', '--job-threads', '1', ...told];
  const account = `accounts { nint { jetstream { max_file: ${nodes * LIMIT_MEBIBYTES}MB }, users: [{ user: nint }] } }`;
  const limit = `jetstream { max_file_store: ${nodes === 1 ? LIMIT_MEBIBYTES : 2 * LIMIT_MEBIBYTES}MB }`;
  const nats = { nodes, config: nodes === 1 ? limit : `${limit}\n${account}\nno_auth_user: nint` };
  return Rig.run({ quotas: { north: {} }, flags, nats }, async (rig) => {
    const [{ stack }, client, signal] = [rig, await rig.client('north'), AbortSignal.timeout(PATIENCE_MILLISECONDS)];
    const { intake } = stack.services;
    const broker = new JetStreamBroker({ servers: stack.nodes.map(({ url }) => url) });
    const faults: string[] = [];
    try {
      const padded = { name: 'padded.lp', content: smallModel(1).padEnd(MEBIBYTE, '\n') };
      const ids: string[] = [];
      for (let isRefused = false; !isRefused;) {
        await client.submit(padded, { signal }).then(
          ({ id }) => ids.push(id),
          (error: unknown) =>
            error instanceof ServiceError && error.code === 'RESOURCE_EXHAUSTED'
              ? (isRefused = true)
              : Promise.reject(error),
        );
      }
      for (const id of ids) faults.push(...(await faultsOfResult(smallModel(1), await client.result(id, { signal }))));
      const shown = (await scrape(intake.metricsAddress ?? '')).get('nint_storage_bytes') ?? NaN;
      const stored = await stack.nats.storedBytes();
      if (!(Math.abs(shown / stored - 1) < 0.25)) faults.push(`the metric shows ${shown} bytes, and NATS ${stored}`);
      tell?.(
        `new jobs are refused after ${ids.length}, at ${(stored / MEBIBYTE).toFixed(1)} of ${LIMIT_MEBIBYTES} MiB, and all that were taken have ended`,
      );

      await client.delete(ids[0], { signal });
      const { id } = await client.submit(
        { name: 'split.lp', content: marketSplit(1) },
        { timeLimit: JOB_SECONDS, signal },
      );
      await fill(broker.buckets.objects);
      await untilHealth([intake], 'NOT_SERVING');
      if ((await scrape(intake.metricsAddress ?? '')).get('nint_broker_up') !== 0)
        faults.push('nint_broker_up stays 1');
      tell?.('the store is full, and health says so');

      for (const node of stack.nodes) await node.stop().then(() => node.start());
      const makeRoom = (): Promise<boolean> =>
        broker.buckets.objects.removeUnder(FILLER).then(
          () => true,
          () => false,
        );
      while (!signal.aborted && !(await makeRoom())) await pause(POLL_MILLISECONDS);
      await untilHealth(stack.servers(), 'SERVING');
      faults.push(...(await faultsOfResult(marketSplit(1), await client.result(id, { signal }))));
      tell?.('after a restart and with room again, the job that was running has ended');
      return [...faults, ...(await rig.leftovers())];
    } finally {
      await broker.close();
    }
  });
}
