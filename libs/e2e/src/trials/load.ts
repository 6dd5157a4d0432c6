// Many clients solve small models as fast as they can. Then one tenant after another asks for more than there is.
import { setMaxListeners } from 'node:events';
import { ServiceError } from '@nint/client';
import type { Result } from '@nint/runtime';
import { scrape } from '../scrape';
import { marketSplit, smallModel } from '../workloads';
import { Rig } from './rig';
import { faultsOfList, faultsOfResult, quantile } from './verdicts';

const TENANTS = ['a', 'b', 'c', 'd', 'e'];
const QUOTA = { runningJobs: 16, requestsPerSecond: 2000 };
/** The first meets its own quota, the second the server's limit, and the third its rate. */
const GREEDY = {
  backlog: { queuedJobs: 10, runningJobs: 1 },
  flood: { runningJobs: 1 },
  hasty: { requestsPerSecond: 5 },
};
/** The server's limit lies this far above what the clients can reach, and a burst as far above that. */
const HEADROOM = 20;
/** What has not ended this long after the last job was begun is stuck. */
const ENDING_SECONDS = 120;
const MEMORY_SAMPLES = 40;
/** The last quarter of a run may hold this much more than the second, as a share and in bytes. */
const MEMORY_SLACK = { share: 0.1, bytes: 20 * 2 ** 20 };

export interface LoadOptions {
  readonly seed: number;
  readonly jobs: number;
  readonly clients: number;
  /** No job is begun after this, and the report is then of those that were. */
  readonly seconds: number;
  readonly tell?: (line: string) => void;
}

export interface Footprint {
  readonly name: string;
  /** The median of the resident bytes in the second quarter of the run, which is after the warm-up, and in the last. */
  readonly early: number;
  readonly late: number;
  readonly isFlat: boolean;
  readonly cpuSecondsPerJob: number;
}

export interface LoadReport {
  readonly solved: number;
  readonly jobsPerSecond: number;
  /** Milliseconds from submission to result. */
  readonly median: number;
  readonly percentile99: number;
  readonly footprints: Footprint[];
  /** For each job: the CPU seconds of all NATS nodes, and the bytes that one node stores. */
  readonly brokerCost: { readonly cpuSeconds: number; readonly bytes: number };
  /** How many of each greedy tenant's submissions were RESOURCE_EXHAUSTED. */
  readonly refused: Record<string, number>;
  readonly faults: string[];
}

function footprintOf(name: string, samples: Map<string, number>[], jobs: number): Footprint {
  const [resident, cpu] = ['process_resident_memory_bytes', 'process_cpu_seconds_total'].map((series) =>
    samples.map((sample) => sample.get(series) ?? NaN),
  );
  const quarter = Math.ceil(samples.length / 4);
  const [early, late] = [resident.slice(quarter, 2 * quarter), resident.slice(-quarter)].map((one) =>
    quantile(one, 0.5),
  );
  const cpuSecondsPerJob = (cpu[samples.length - 1] - cpu[quarter - 1]) / (jobs * (1 - quarter / samples.length));
  return { name, early, late, isFlat: late <= (1 + MEMORY_SLACK.share) * early + MEMORY_SLACK.bytes, cpuSecondsPerJob };
}

/** Each burst must be turned away in part, and what was taken of it must be there to cancel. */
async function overload(rig: Rig, size: number, faults: string[], signal: AbortSignal): Promise<LoadReport['refused']> {
  const refused: LoadReport['refused'] = {};
  const source = { name: 'split.lp', content: marketSplit(1) };
  for (const tenant of Object.keys(GREEDY)) {
    const [hasty, patient] = [await rig.client(tenant, undefined, 0), await rig.client(tenant)];
    const burst = Array.from({ length: size }, () => hasty.submit(source, { timeLimit: 600, signal }));
    const answers = await Promise.allSettled(burst);
    const errors = answers.flatMap((answer) => (answer.status === 'rejected' ? (answer.reason as Error) : []));
    const others = errors.filter((error) => !(error instanceof ServiceError && error.code === 'RESOURCE_EXHAUSTED'));
    refused[tenant] = errors.length - others.length;
    if (refused[tenant] === 0) faults.push(`no submission of the tenant ${tenant} was refused`);
    faults.push(...others.map(({ message }) => `under overload: ${message}`));
    const ids = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value.id : []));
    // The newest first, so that a cancel seats no further job.
    for (const id of ids.reverse()) await patient.cancel(id, { signal });
  }
  return refused;
}

export function runLoad({ seed, jobs, clients, seconds, tell }: LoadOptions): Promise<LoadReport> {
  const quotas = { ...Object.fromEntries(TENANTS.map((name) => [name, QUOTA])), ...GREEDY };
  const maxJobs = 2 * clients + HEADROOM;
  return Rig.run({ quotas, flags: ['--max-jobs', String(maxJobs), '--job-threads', '1'] }, async (rig) => {
    const signal = AbortSignal.timeout(1000 * (seconds + ENDING_SECONDS));
    setMaxListeners(0, signal);
    const servers = rig.stack.servers();
    const solved: { tenant: string; id: string; number: number; milliseconds: number; result: Result }[] = [];
    const samples: Promise<Map<string, number>[]>[] = [];
    const faults: string[] = [];
    const modelOf = (number: number): string => smallModel(seed * jobs + number);
    const closesAt = performance.now() + 1000 * seconds;
    let begun = 0;
    const work = async (tenant: string): Promise<void> => {
      const client = await rig.client(tenant);
      while (begun < jobs && performance.now() < closesAt) {
        const [number, began] = [begun++, performance.now()];
        const { id } = await client.submit({ name: 'small.lp', content: modelOf(number) }, { signal });
        const result = await client.result(id, { signal });
        solved.push({ tenant, id, number, result, milliseconds: performance.now() - began });
        if (solved.length < ((samples.length + 1) * jobs) / MEMORY_SAMPLES) continue;
        samples.push(Promise.all(servers.map(({ metricsAddress }) => scrape(metricsAddress ?? ''))));
        if (samples.length % (MEMORY_SAMPLES / 10) === 0) tell?.(`${solved.length} jobs have ended`);
      }
    };
    const began = performance.now();
    const workers = Array.from({ length: clients }, (_, k) => work(TENANTS[k % TENANTS.length]));
    await Promise.all(workers);
    const jobsPerSecond = (1000 * solved.length) / (performance.now() - began);
    const cpuSeconds = rig.stack.nodes.reduce((sum, node) => sum + node.cpuSeconds(), 0) / begun;
    const brokerCost = { cpuSeconds, bytes: (await rig.stack.nats.storedBytes()) / begun };
    const scraped = await Promise.all(samples);
    const footprints = servers.map(({ name }, k) =>
      footprintOf(
        name,
        scraped.map((all) => all[k]),
        (scraped.length * jobs) / MEMORY_SAMPLES,
      ),
    );
    for (const { id, number, result } of solved) {
      const found = result.status === 'optimal' ? await faultsOfResult(modelOf(number), result) : [result.status];
      faults.push(...found.map((fault) => `job ${id}: ${fault}`));
    }
    if (begun < jobs) faults.push(`only ${begun} of the ${jobs} jobs were begun in ${seconds} s`);
    const refused = await overload(rig, maxJobs + HEADROOM, faults, signal);
    for (const tenant of TENANTS) {
      const ids = solved.flatMap((job) => (job.tenant === tenant ? job.id : []));
      faults.push(...(await faultsOfList(await rig.client(tenant), ids, signal)));
    }
    faults.push(...[...servers, ...rig.stack.nodes].flatMap(({ name, pid }) => (pid ? [] : `${name} has crashed`)));
    faults.push(...(await rig.leftovers()));
    const [median, percentile99] = [0.5, 0.99].map((share) =>
      quantile(
        solved.map((job) => job.milliseconds),
        share,
      ),
    );
    return { solved: solved.length, jobsPerSecond, median, percentile99, footprints, brokerCost, refused, faults };
  });
}
