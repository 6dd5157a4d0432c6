// The intake's HTTP port. It is loaded only where one is asked for.
import { createServer, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { ArgumentsHost, DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import type { Express, Request, Response } from 'express';
import type { Runtime } from '../host/runtime';
import { type Close, listenOn } from '../host/side-ports';
import { contextOf } from '../security/certificates';
import { IntakeStage } from '../stages/intake';
import type { Exchange } from './exchange';
import { RouteGuard } from './guard';
import { JobsController } from './jobs.controller';
import { PagesController, ROUTES } from './pages.controller';
import { sendProblem } from './problem';
import { routesOf } from './route';
import { SchedulesController } from './schedules.controller';
import { SubmissionsController } from './submissions.controller';

const CONTROLLERS = [SubmissionsController, JobsController, SchedulesController, PagesController];

const COMMON_HEADERS = new Map([
  ['cache-control', 'no-store'],
  ['content-security-policy', "default-src 'none'; frame-ancestors 'none'"],
  ['cross-origin-resource-policy', 'same-origin'],
  ['referrer-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
]);

const SERVER_OPTIONS = {
  // An upload is limited by its silence and not by its length.
  requestTimeout: 0,
  headersTimeout: 30_000,
  // Longer than a proxy's own, so that the proxy is the one to close an idle connection.
  keepAliveTimeout: 75_000,
  // TCP finds out a caller whose machine has gone.
  keepAlive: true,
  keepAliveInitialDelay: 20_000,
};

function serverOf({ certificates }: Runtime): Server {
  if (!certificates) return createServer(SERVER_OPTIONS);
  const isMutual = certificates.current.clientCa !== undefined;
  const demands = { requestCert: isMutual, rejectUnauthorized: isMutual };
  const server = createSecureServer({ ...SERVER_OPTIONS, ...contextOf(certificates.current), ...demands });
  certificates.onChange((renewed) => server.setSecureContext(contextOf(renewed)));
  return server;
}

export async function openHttpPort(address: string, runtime: Runtime, intake: IntakeStage): Promise<Close> {
  const module: DynamicModule = {
    // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest knows a module by its class
    module: class HttpModule {},
    controllers: CONTROLLERS,
    providers: [
      { provide: IntakeStage, useValue: intake },
      { provide: ROUTES, useValue: routesOf(CONTROLLERS) },
    ],
  };
  const adapter = new ExpressAdapter();
  const express = adapter.getInstance<Express>().disable('x-powered-by');
  const app = await NestFactory.create(module, adapter, { logger: false, abortOnError: false, bodyParser: false });
  app.useGlobalGuards(new RouteGuard(runtime, address));
  app.useGlobalFilters({
    catch(error: unknown, host: ArgumentsHost): void {
      const [request, response] = host.getArgs<[Request, Response]>();
      const exchange = response.locals.exchange as Exchange | undefined;
      if (exchange) exchange.refuse(error);
      else sendProblem(request, response, error, runtime.log);
    },
  });
  await app.init();
  const server = serverOf(runtime);
  // A caller that waits for leave to send its body gets that only once it is admitted.
  for (const event of ['request', 'checkContinue'] as const) {
    server.on(event, (request, response) => void express(request, response.setHeaders(COMMON_HEADERS)));
  }
  return listenOn(server, address);
}
