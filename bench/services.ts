// Measures the services as separate processes over NATS: small jobs, a large model, a cancel and a takeover.
//   npm run bench services [small large cancel takeover]
import { execFile } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { type Client, connect } from '@nint/client';
import { CLI, HealthProbe, marketSplit, quantile, smallModel, Stack, untilHealth } from '@nint/e2e';
import { Random } from '@nint/numerics';

const WARM_UP_JOBS = 100;
const JOBS_IN_TURN = 200;
const JOBS_AT_ONCE = { total: 750, clients: 8 };
const LARGE_MODEL_VARIABLES = 400_000;
const LARGE_MODEL_ROWS = 276_000;
const LARGE_MODEL_SECONDS = 20;
const PROBE_MILLISECONDS = 20;

let failed = false;

function report(what: string, value: number, unit: string, isMet?: boolean): void {
  const verdict = isMet === undefined ? '' : isMet ? '  met' : '  MISSED';
  console.log(`${what.padEnd(58)} ${value.toFixed(1).padStart(8)} ${unit}${verdict}`);
  failed ||= isMet === false;
}

async function timed(action: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await action();
  return performance.now() - began;
}

/** Each job is a different model of ten variables, solved to a proof. */
async function small(client: Client, stack: Stack): Promise<void> {
  let seed = 0;
  const solveMany = async (total: number, clients: number): Promise<number[]> => {
    const times: number[] = [];
    const last = seed + total;
    const solveOne = async (): Promise<void> => {
      const { status } = await client.solve({ name: 'small.lp', content: smallModel(++seed) });
      if (status !== 'optimal') throw new Error(`a small model ended ${status}`);
    };
    const work = async (): Promise<void> => {
      while (seed < last) times.push(await timed(solveOne));
    };
    await Promise.all(Array.from({ length: clients }, work));
    return times;
  };
  report(`first ${WARM_UP_JOBS} jobs, one at a time: median`, quantile(await solveMany(WARM_UP_JOBS, 1), 0.5), 'ms');
  const times = await solveMany(JOBS_IN_TURN, 1);
  report(`next ${JOBS_IN_TURN}: median (at most 100)`, quantile(times, 0.5), 'ms', quantile(times, 0.5) <= 100);
  report(`next ${JOBS_IN_TURN}: 99th percentile`, quantile(times, 0.99), 'ms');
  const { total, clients } = JOBS_AT_ONCE;
  const cpuSeconds = (): number => [stack.nats, ...stack.servers()].reduce((sum, part) => sum + part.cpuSeconds(), 0);
  const spent = cpuSeconds();
  const rate = (1000 * total) / (await timed(() => solveMany(total, clients)));
  report(`${total} jobs from ${clients} callers (at least 25)`, rate, 'jobs/s', rate >= 25);
  report('CPU time of NATS and the services for each of those', (1000 * (cpuSeconds() - spent)) / total, 'ms');
}

/** A set cover in LP text. It comes line by line, so that this process has no garbage to collect while it times. */
function* largeModel(): Generator<string, void> {
  const random = new Random(1);
  const pick = (): string => `choose_${random.below(LARGE_MODEL_VARIABLES)}`;
  yield 'min\n';
  for (let j = 0; j < LARGE_MODEL_VARIABLES; j++) yield `+ ${1 + random.below(100)} choose_${j}\n`;
  yield 'st\n';
  for (let i = 0; i < LARGE_MODEL_ROWS; i++) yield `${Array.from({ length: 20 }, pick).join(' + ')} >= 1\n`;
  yield 'binary\n';
  for (let j = 0; j < LARGE_MODEL_VARIABLES; j++) yield `choose_${j}\n`;
  yield 'end\n';
}

/** The command submits it, so that this process has nothing to do but time the health checks. */
async function large(client: Client, stack: Stack): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'nint-bench-'));
  const file = join(folder, 'large.lp');
  await pipeline(largeModel(), createWriteStream(file));
  const megabytes = (statSync(file).size / 1e6).toFixed(0);
  const nint = (...words: string[]): Promise<{ stdout: string }> =>
    promisify(execFile)(process.execPath, [CLI, ...words, '--server', stack.address]);
  let isOver = false;
  const probing = stack.servers().map(async ({ name, address }) => {
    const probe = new HealthProbe(address);
    const times: number[] = [];
    await probe.until('SERVING');
    for (; !isOver; await setTimeout(PROBE_MILLISECONDS)) times.push(await timed(() => probe.until('SERVING')));
    probe.close();
    return { name, times };
  });
  try {
    const began = performance.now();
    const id = (await nint('submit', file, '--time-limit', String(LARGE_MODEL_SECONDS))).stdout.trim();
    report(`a model of ${megabytes} MB: until it is accepted`, (performance.now() - began) / 1000, 's');
    await nint('result', id);
    const isSolved = (await client.get(id)).figures.objective !== null;
    report(
      `with a limit of ${LARGE_MODEL_SECONDS} s: until its solution`,
      (performance.now() - began) / 1000,
      's',
      isSolved,
    );
  } finally {
    isOver = true;
    rmSync(folder, { recursive: true });
  }
  for (const { name, times } of await Promise.all(probing)) {
    const slowest = quantile(times, 1);
    report(`${name}: slowest of ${times.length} health checks (at most 100)`, slowest, 'ms', slowest <= 100);
  }
}

async function runningJob(client: Client): Promise<string> {
  const { id } = await client.submit({ name: 'split.lp', content: marketSplit(1) }, { timeLimit: 60, threads: 1 });
  for await (const event of client.watch(id)) if (event.figures.seconds > 2) break;
  return id;
}

async function cancel(client: Client): Promise<void> {
  const id = await runningJob(client);
  const took = await timed(() => client.cancel(id));
  report('a cancel, until its answer with the result (at most 1000)', took, 'ms', took <= 1000);
}

async function takeover(client: Client, stack: Stack): Promise<void> {
  const id = await runningJob(client);
  await (await stack.replicate('solver')).start();
  await stack.services.solver.stop('SIGKILL');
  const { sequence } = await client.get(id);
  const took = await timed(async () => {
    for await (const event of client.watch(id, { after: sequence })) if (event.type === 'stage') break;
  });
  await client.cancel(id);
  report("from a solver's death to its replica's work (at most 15)", took / 1000, 's', took <= 15_000);
}

async function main(): Promise<void> {
  const parts: Record<string, (client: Client, stack: Stack) => Promise<void>> = { small, large, cancel, takeover };
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`there is no part "${unknown}"; the parts are ${Object.keys(parts).join(', ')}`);
  const stack = await Stack.create();
  const client = await connect(stack.address);
  try {
    await stack.start();
    await untilHealth(stack.servers(), 'SERVING');
    for (const name of chosen) await parts[name](client, stack);
  } finally {
    client.close();
    await stack.close();
  }
  process.exitCode = failed ? 1 : 0;
}

void main();
