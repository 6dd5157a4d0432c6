import 'reflect-metadata';
import type { MethodDefinition, Server } from '@grpc/grpc-js';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type GrpcOptions, Transport } from '@nestjs/microservices';
import { serialiser, type Service } from '@nint/api';
import { pause } from '@nint/jobs';
import { InputError } from '@nint/model';
import { throwError } from 'rxjs';
import { refusalOf } from './calls';
import { addIntrospection } from './introspection';
import { Runtime } from './runtime';
import type { ServiceSettings } from './settings';

/** The largest message that a service takes. Joining a larger one would hold up the event loop. */
const LARGEST_MESSAGE = 64 << 20;
/** Calls under way get this long to end, once the tasks are handed back. */
const LAST_CALLS_MILLISECONDS = 2000;

/** One of the four services. */
export interface Application {
  readonly module: DynamicModule;
  readonly service: Service;
  /** The methods whose requests stay in bytes until they reach a worker thread. */
  readonly undecoded: readonly string[];
}

export interface Host {
  /** Takes no more work, hands back what is running, and closes. */
  stop(): Promise<void>;
}

function definitionOf({ service, undecoded }: Application): Record<string, MethodDefinition<unknown, unknown>> {
  const entries = Object.values(service.methods).map(({ name, requestType, responseType, ...streams }) => [
    name,
    {
      path: `/${service.fullName}/${name}`,
      requestStream: streams.requestStream,
      responseStream: streams.responseStream,
      requestSerialize: serialiser(requestType),
      requestDeserialize: (bytes: Buffer) => (undecoded.includes(name) ? bytes : requestType.decode(bytes)),
      responseSerialize: serialiser(responseType),
      responseDeserialize: (bytes: Buffer) => responseType.decode(bytes),
    },
  ]);
  return Object.fromEntries(entries) as Record<string, MethodDefinition<unknown, unknown>>;
}

function rootModule(applications: readonly Application[], runtime: Runtime): DynamicModule {
  return {
    // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest knows a module by its class
    module: class HostModule {},
    global: true,
    imports: applications.map(({ module }) => module),
    providers: [{ provide: Runtime, useValue: runtime }],
    exports: [Runtime],
  };
}

/** Serves the applications on one port. It does not wait for NATS: until that answers, the health check says so. */
export async function startHost(applications: readonly Application[], settings: ServiceSettings): Promise<Host> {
  const runtime = new Runtime(settings);
  const names = applications.map(({ service }) => service.fullName);
  let server: Server | undefined;
  const app = await NestFactory.createMicroservice<GrpcOptions>(rootModule(applications, runtime), {
    logger: false,
    abortOnError: false,
    transport: Transport.GRPC,
    options: {
      url: settings.listen,
      package: 'nint.v1',
      packageDefinition: Object.fromEntries(applications.map((one) => [one.service.fullName, definitionOf(one)])),
      maxReceiveMessageLength: LARGEST_MESSAGE,
      onLoadPackageDefinition: (_definition, loaded: Server) => addIntrospection((server = loaded), names, runtime),
    },
  });
  app.useGlobalFilters({ catch: (error: unknown) => throwError(() => refusalOf(error, runtime.log)) });
  const stop = async (): Promise<void> => {
    // The server stays open meanwhile, since a solver's last candidates may go to this same process.
    await runtime.drain();
    const closed = new AbortController();
    server?.tryShutdown(() => closed.abort());
    await pause(LAST_CALLS_MILLISECONDS, closed.signal);
    await app.close();
    await runtime.close();
  };
  try {
    await app.listen();
  } catch (error) {
    await runtime.drain();
    await runtime.close();
    if (server) throw error;
    throw new InputError(`cannot listen on ${settings.listen}: ${(error as Error).message}`);
  }
  runtime.log.info({ listen: settings.listen, services: names }, 'listening');
  if (settings.natsServers.length === 0) {
    runtime.log.warn('jobs are kept in memory, and will not outlive this process; --nats URL keeps them');
  }
  return { stop };
}
