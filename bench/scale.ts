// A thousand tasks against real NATS, intake and strategy. Each solver replica has its own connection and the real runner
// and lease; only the search is left out, so a task is quiet.
//   npm run scale [REPLICAS [THREADS [TASKS]]]
import { setMaxListeners } from 'node:events';
import { connect } from '@nint/client';
import { marketSplit, runAsCommand, Stack, untilHealth } from '@nint/e2e';
import { JobStore, pause } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { Metrics, openTracer, type RunnerContext, TaskRunner, type Work } from '@nint/services';
import { pino } from 'pino';

/** Polls and checkpoints grow rarer for this long, and are then counted for as long again. */
const SETTLING_MILLISECONDS = 20_000;
const SUBMITTERS = 8;
const MAX_COUNT = 8000;
const [replicas = 500, threads = 2, tasks = replicas * threads] = process.argv.slice(2).map(Number);

async function measure(what: string, count: number, stack: Stack, tell: (line: string) => void): Promise<void> {
  const { nats, services } = stack;
  const read = async (): Promise<number[]> => [
    await nats.messagesIn(),
    await nats.writesTo('KV_nint-jobs'),
    nats.cpuSeconds(),
    services.intake.cpuSeconds(),
    performance.now() / 1000,
  ];
  const before = await read();
  await pause(SETTLING_MILLISECONDS);
  const changes = (await read()).map((figure, k) => figure - before[k]);
  const [messages, writes, broker, intake] = changes.map((change) => change / changes[4]);
  tell(
    `${count} ${what}: ${messages.toFixed(0)} messages a second, ${(messages / count).toFixed(2)} each; ` +
      `${writes.toFixed(0)} synced writes of records a second; ${broker.toFixed(2)} cores of NATS, ${intake.toFixed(2)} of intake`,
  );
}

runAsCommand(async (tell) => {
  if (![replicas, threads, tasks].every((count) => Number.isInteger(count) && count >= 0 && count <= MAX_COUNT)) {
    throw new Error(`each number must be whole, and at most ${MAX_COUNT}`);
  }
  const stack = await Stack.create({ config: 'jetstream { sync_interval: always }' });
  const servers = [stack.services.intake, stack.services.strategy];
  const [client, stopper] = [await connect(stack.address, { patience: 60 }), new AbortController()];
  const counts = { begun: 0, running: 0 };
  const work: Work = async (lease) => {
    counts.begun++;
    counts.running++;
    lease.startClock();
    await new Promise((resolve) => lease.stopped.addEventListener('abort', resolve));
    counts.running--;
    return lease.interruption();
  };
  setMaxListeners(0, stopper.signal);
  const shared: Omit<RunnerContext, 'store'> = {
    ...{ stopping: stopper.signal, outOfPatience: stopper.signal, settings: { threads } },
    ...{ log: pino({ level: 'error' }), metrics: new Metrics(), tracer: await openTracer(undefined, 'nint-solver') },
  };
  const solvers: Promise<void>[] = [];
  try {
    await Promise.all([stack.nats, ...servers].map((part) => part.start()));
    await untilHealth(servers, 'SERVING');
    while (solvers.length < replicas) {
      const store = new JobStore(new JetStreamBroker({ servers: [stack.nats.url] }));
      while (!store.broker.isUp()) await pause(1);
      solvers.push(new TaskRunner({ ...shared, store }, 'solver', work).run().finally(() => store.broker.close()));
    }
    tell(`${replicas} replicas are connected`);
    if (tasks === 0) {
      await pause(SETTLING_MILLISECONDS);
      await measure('idle replicas', replicas, stack, tell);
      return [];
    }
    const [source, ids] = [{ name: 'split.lp', content: marketSplit(1) }, [] as string[]];
    let left = tasks;
    const submitAll = async (): Promise<void> => {
      while (left-- > 0) ids.push((await client.submit(source, { timeLimit: 3600, threads: 1 })).id);
    };
    await Promise.all(Array.from({ length: SUBMITTERS }, submitAll));
    for (const began = performance.now(); counts.running < tasks; await pause(100)) {
      if (performance.now() - began > 4 * SETTLING_MILLISECONDS) return [`only ${counts.running} tasks began`];
    }
    tell(`${tasks} tasks run, after ${counts.begun} starts`);
    await pause(SETTLING_MILLISECONDS);
    const begun = counts.begun;
    await measure('running tasks', tasks, stack, tell);
    const began = performance.now();
    await client.cancel(ids[0]);
    while (counts.running === tasks) await pause(1);
    tell(`a cancel reached its task in ${(performance.now() - began).toFixed(0)} ms`);
    return counts.begun === begun ? [] : [`${counts.begun - begun} tasks were begun again`];
  } finally {
    client.close();
    // What is still running goes with the broker.
    shared.log.level = 'silent';
    stopper.abort();
    await stack.close('SIGKILL');
    await Promise.all(solvers);
  }
});
