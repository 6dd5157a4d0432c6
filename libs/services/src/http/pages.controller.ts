// What is the same for everyone, and so needs no token: the console's files, and the description of the API.
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Controller, Inject } from '@nestjs/common';
import { z } from 'zod';
import type { Exchange } from './exchange';
import { openApiOf } from './openapi';
import { Route, type RouteSpec } from './route';
import { json } from './schemas';

export const ROUTES = Symbol('routes');

const CONSOLE_POLICY = [
  "default-src 'none'",
  ...['script-src', 'style-src', 'connect-src', 'img-src'].map((directive) => `${directive} 'self'`),
  ...['base-uri', 'form-action', 'frame-ancestors'].map((directive) => `${directive} 'none'`),
  "require-trusted-types-for 'script'",
].join('; ');

function consoleFile(path: string, type: string, summary: string): MethodDecorator {
  return Route({ method: 'get', path, summary, isPublic: true, responses: { 200: ['The file.', { [type]: null }] } });
}

async function sendFile(exchange: Exchange, name: string, type: string): Promise<void> {
  const content = await readFile(join(dirname(require.resolve('#console')), name));
  exchange.send(200, `${type}; charset=utf-8`, content, { 'content-security-policy': CONSOLE_POLICY });
}

@Controller()
export class PagesController {
  private document: string | undefined;

  constructor(@Inject(ROUTES) private readonly routes: [string, RouteSpec][]) {}

  @Route({
    method: 'get',
    path: '/openapi.json',
    summary: 'This document.',
    isPublic: true,
    responses: { 200: ['OpenAPI 3.1.', json(z.looseObject({ openapi: z.string() }))] },
  })
  getOpenApi(exchange: Exchange): void {
    exchange.send(200, 'application/json', (this.document ??= JSON.stringify(openApiOf(this.routes))));
  }

  @consoleFile('/', 'text/html', 'The console.')
  getConsole(exchange: Exchange): Promise<void> {
    return sendFile(exchange, 'index.html', 'text/html');
  }

  @consoleFile('/console.js', 'text/javascript', "The console's script.")
  getConsoleScript(exchange: Exchange): Promise<void> {
    return sendFile(exchange, 'console.js', 'text/javascript');
  }

  @consoleFile('/console.css', 'text/css', "The console's style.")
  getConsoleStyle(exchange: Exchange): Promise<void> {
    return sendFile(exchange, 'console.css', 'text/css');
  }

  @consoleFile('/icon.svg', 'image/svg+xml', "The console's icon.")
  getConsoleIcon(exchange: Exchange): Promise<void> {
    return sendFile(exchange, 'icon.svg', 'image/svg+xml');
  }
}
