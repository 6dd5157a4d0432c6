// A small job over HTTP beside the same over gRPC, and then a tiny job behind a burst of long ones on one thread.
//   npm run bench protocols
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { connect } from '@nint/client';
import { freePort, marketSplit, quantile, runAsCommand, Server, smallModel } from '@nint/e2e';

const JOBS = { warmUp: 30, timed: 150 };
const BURST = { jobs: 30, seconds: 10 };

async function timed(act: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await act();
  return performance.now() - began;
}

runAsCommand(async (tell) => {
  const http = `127.0.0.1:${await freePort()}`;
  const server = await Server.create(['--http', http, '--threads', '1', '--job-threads', '1']);
  const client = await connect(server.address);
  const ask = async (path: string, body?: string): Promise<{ id: string; status: string }> => {
    const call = request(`http://${http}/v1/${path}`, { method: body ? 'POST' : 'GET' }).end(body);
    return json(((await once(call, 'response')) as [IncomingMessage])[0]) as Promise<{ id: string; status: string }>;
  };
  const statuses = new Set<string>();
  const overGrpc = async (content: string): Promise<unknown> =>
    statuses.add((await client.solve({ name: 'small.lp', content })).status);
  const overHttp = async (content: string): Promise<unknown> =>
    statuses.add((await ask(`jobs/${(await ask('jobs?name=small.lp', content)).id}/result?wait=60`)).status);
  try {
    await server.start();
    const times = { gRPC: [] as number[], HTTP: [] as number[] };
    for (let k = 0; k < JOBS.warmUp + JOBS.timed; k++) {
      times.gRPC.push(await timed(() => overGrpc(smallModel(k))));
      times.HTTP.push(await timed(() => overHttp(smallModel(k))));
    }
    for (const [protocol, all] of Object.entries(times)) {
      const [median, late] = [0.5, 0.99].map((share) => quantile(all.slice(JOBS.warmUp), share).toFixed(1));
      tell(`${protocol}: median ${median} ms, 99th percentile ${late} ms`);
    }
    for (let k = 0; k < BURST.jobs; k++)
      await client.submit({ name: 'split.lp', content: marketSplit(k) }, { timeLimit: BURST.seconds });
    tell(
      `behind ${BURST.jobs} jobs of ${BURST.seconds} s, a tiny one took ${(await timed(() => overHttp(smallModel(1)))).toFixed(0)} ms`,
    );
    return [...statuses].filter((status) => status !== 'optimal').map((status) => `a small job ended ${status}`);
  } finally {
    client.close();
    await server.stop('SIGKILL');
  }
});
