// The ports that open only when they are set. Both speak plaintext to anyone, and tell nothing about any one job.
import { once } from 'node:events';
import { createServer, type Server as HttpServer } from 'node:http';
import { promisify } from 'node:util';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { pause } from '@nint/jobs';
import { InputError } from '@nint/model';
import type { HealthImplementation } from 'grpc-health-check';
import type { Metrics } from '../telemetry/metrics';

/** Calls under way get this long to end, once the tasks are handed back. */
export const LAST_CALLS_MILLISECONDS = 2000;
const SWEEP_MILLISECONDS = 50;

export type Close = () => void | Promise<void>;

export function cannotListen(address: string, error: unknown): InputError {
  return new InputError(`cannot listen on ${address}: ${(error as Error).message}`);
}

/** Kubernetes' own gRPC probe cannot speak TLS. */
export async function openHealthPort(address: string, health: HealthImplementation): Promise<Close> {
  const server = new Server();
  health.addToServer(server);
  await promisify(server.bindAsync.bind(server))(address, ServerCredentials.createInsecure()).catch((error) => {
    throw cannotListen(address, error);
  });
  return () => server.forceShutdown();
}

export async function openMetricsPort(address: string, metrics: Metrics): Promise<Close> {
  const registry = metrics.expose();
  const server = createServer((request, response) => {
    if (request.url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
    registry.metrics().then(
      (text) => response.writeHead(200, { 'content-type': registry.contentType }).end(text),
      () => response.writeHead(500).end(),
    );
  });
  return listenOn(server, address);
}

export async function listenOn(server: HttpServer, address: string): Promise<Close> {
  const cut = address.lastIndexOf(':');
  server.listen(Number(address.slice(cut + 1)), address.slice(0, cut).replace(/[[\]]/g, ''));
  await once(server, 'listening').catch((error) => {
    throw cannotListen(address, error);
  });
  return async () => {
    const closed = new AbortController();
    server.close(() => closed.abort());
    const sweeping = setInterval(() => server.closeIdleConnections(), SWEEP_MILLISECONDS);
    await pause(LAST_CALLS_MILLISECONDS, closed.signal);
    clearInterval(sweeping);
    server.closeAllConnections();
  };
}
