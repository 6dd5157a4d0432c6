import 'reflect-metadata';
import type { MethodDefinition, Server, ServerOptions } from '@grpc/grpc-js';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type GrpcOptions, Transport } from '@nestjs/microservices';
import { serialiser, type Service } from '@nint/api';
import { pause } from '@nint/jobs';
import { throwError } from 'rxjs';
import { RenewedCredentials } from '../security/certificates';
import { IntakeStage } from '../stages/intake';
import { refusalOf } from './calls';
import { gateOf, withSize } from './gate';
import { addIntrospection, healthOf } from './introspection';
import { Runtime } from './runtime';
import type { ServiceSettings } from './settings';
import { cannotListen, type Close, LAST_CALLS_MILLISECONDS, openHealthPort, openMetricsPort } from './side-ports';

/** The largest message that a service takes. Joining a larger one would hold up the event loop. */
const LARGEST_MESSAGE = 64 << 20;
/** A caller looks up the replicas again only when a connection ends, so this is how soon a new one gets its share. */
const CONNECTION_MILLISECONDS = 60_000;
/** A caller that does not answer a ping within this long is gone, and its calls end. */
const KEEPALIVE_MILLISECONDS = 20_000;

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
      requestDeserialize: (bytes: Buffer) =>
        withSize(undecoded.includes(name) ? bytes : requestType.decode(bytes), bytes.length),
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

function serverOptionsOf(runtime: Runtime): ServerOptions {
  const isRounding = runtime.settings.role === 'rounding';
  return {
    interceptors: [gateOf(runtime)],
    'grpc.enable_channelz': 0,
    'grpc.keepalive_time_ms': KEEPALIVE_MILLISECONDS,
    'grpc.keepalive_timeout_ms': KEEPALIVE_MILLISECONDS,
    'grpc.max_receive_message_length': LARGEST_MESSAGE,
    ...(isRounding && { 'grpc.max_connection_age_ms': CONNECTION_MILLISECONDS }),
  };
}

/** Serves the applications on one port. It does not wait for NATS: until that answers, the health check says so. */
export async function startHost(applications: readonly Application[], settings: ServiceSettings): Promise<Host> {
  const runtime = await Runtime.create(settings);
  const names = applications.map(({ service }) => service.fullName);
  const health = healthOf(names, runtime);
  const sidePorts: Close[] = [];
  let server: Server | undefined;
  const app = await NestFactory.createMicroservice<GrpcOptions>(rootModule(applications, runtime), {
    logger: false,
    abortOnError: false,
    transport: Transport.GRPC,
    options: {
      url: settings.listen,
      package: 'nint.v1',
      packageDefinition: Object.fromEntries(applications.map((one) => [one.service.fullName, definitionOf(one)])),
      credentials: runtime.certificates && new RenewedCredentials(runtime.certificates),
      channelOptions: serverOptionsOf(runtime),
      onLoadPackageDefinition: (_definition, loaded: Server) => addIntrospection((server = loaded), names, health),
    },
  });
  app.useGlobalFilters({ catch: (error: unknown) => throwError(() => refusalOf(error, runtime.log)) });
  const stop = async (): Promise<void> => {
    await runtime.drain();
    const closed = new AbortController();
    server?.tryShutdown(() => closed.abort());
    await Promise.all([server && pause(LAST_CALLS_MILLISECONDS, closed.signal), ...sidePorts.map((close) => close())]);
    await app.close();
    await runtime.close();
  };
  try {
    await app.listen().catch((error: unknown) => Promise.reject(server ? error : cannotListen(settings.listen, error)));
    if (settings.httpListen) {
      const { openHttpPort } = await import('../http/server.js');
      sidePorts.push(await openHttpPort(settings.httpListen, runtime, app.get(IntakeStage)));
    }
    if (settings.healthListen) sidePorts.push(await openHealthPort(settings.healthListen, health));
    if (settings.metricsListen) sidePorts.push(await openMetricsPort(settings.metricsListen, runtime.metrics));
  } catch (error) {
    await stop();
    throw error;
  }
  runtime.log.info({ listen: settings.listen, http: settings.httpListen, services: names }, 'listening');
  if (!settings.nats) {
    runtime.log.warn('jobs are kept in memory, and will not outlive this process; --nats URL keeps them');
  }
  return { stop };
}
