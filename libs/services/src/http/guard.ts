// Every request passes here before its body is read. A route is guarded unless its description says that it is public.
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { JobError } from '@nint/jobs';
import type { Request, Response } from 'express';
import type { Runtime } from '../host/runtime';
import { isLoopback } from '../loopback';
import { Exchange } from './exchange';
import { specOf } from './route';

/**
 * Where no token is asked, any web page could use the server through its visitor's browser: by a request across
 * sites, which names its origin, or by pointing a name of its own at this machine, which shows in `Host`.
 */
function checkSameSite({ headers }: Request, names: readonly string[] | undefined, isPublic: boolean): void {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = headers;
  if (names && !isLoopback(host) && !names.includes(host.toLowerCase().replace(/:\d+$/, ''))) {
    throw new JobError(
      'forbidden',
      'this server asks for no token, so it answers only under the names of loopback and of --http-hosts',
    );
  }
  const isOwn = origin === undefined || (URL.canParse(origin) && new URL(origin).host === host.toLowerCase());
  // A link from elsewhere may open the console.
  if (!isOwn || !(isPublic || site === 'none' || site === 'same-origin')) {
    throw new JobError('forbidden', 'this server asks for no token, so it takes no request from another web site');
  }
}

export class RouteGuard implements CanActivate {
  /** Undefined where the operator has opened the server to a network, and named no hosts. */
  private readonly hostNames: readonly string[] | undefined;

  constructor(
    private readonly runtime: Runtime,
    listen: string,
  ) {
    this.hostNames = runtime.settings.httpHosts ?? (isLoopback(listen) ? [] : undefined);
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { method, path, isPublic = false } = specOf(context.getHandler());
    const [request, response] = context.getArgs<[Request, Response]>();
    const kind = { name: `${method.toUpperCase()} ${path}`, system: 'http' } as const;
    const exchange = new Exchange(this.runtime, kind, request, response);
    response.locals.exchange = exchange;
    if (this.runtime.authenticator.isOpen) checkSameSite(request, this.hostNames, isPublic);
    return isPublic || exchange.admit();
  }
}
