// Calls the HTTP API, and holds every answer against the server's own OpenAPI document.
import { once } from 'node:events';
import { type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { request as secureRequest, type RequestOptions } from 'node:https';
import { buffer } from 'node:stream/consumers';
import Ajv from 'ajv/dist/2020';
import type { Manifest } from './deploy/kustomize';

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly bytes: Buffer;
  readonly json: Manifest;
}

export interface Asked extends RequestOptions {
  readonly body?: string | Uint8Array | FormData | object;
}

export async function send(url: string, { body, headers, ...options }: Asked = {}): Promise<Answer> {
  const isJson = typeof body === 'object' && !(body instanceof FormData) && !ArrayBuffer.isView(body);
  const encoded = isJson ? Response.json(body) : new Response(body as BodyInit);
  const all = { ...Object.fromEntries(encoded.headers), ...headers };
  const content = Buffer.from(await encoded.arrayBuffer());
  const call = (url.startsWith('https') ? secureRequest : request)(url, { agent: false, headers: all, ...options });
  const [response] = (await once(call.end(content), 'response')) as [IncomingMessage];
  call.on('error', () => undefined);
  const bytes = await buffer(response);
  const json = /json/.test(response.headers['content-type'] ?? '') ? JSON.parse(bytes.toString()) : {};
  return { status: response.statusCode ?? 0, headers: response.headers, bytes, json };
}

export class HttpApi {
  /** The routes that have given a success. */
  readonly served = new Set<string>();
  private readonly ajv = new Ajv({ strict: false, validateFormats: false });

  private constructor(
    readonly origin: string,
    private readonly document: Manifest,
    private readonly usual: Asked,
  ) {
    this.ajv.addSchema({ components: document.components }, 'api');
  }

  static async at(origin: string, usual: Asked = {}): Promise<HttpApi> {
    return new HttpApi(origin, (await send(`${origin}/openapi.json`, usual)).json, usual);
  }

  /** Such as "GET /v1/jobs/{id}". */
  routes(): string[] {
    const paths = Object.entries<Manifest>(this.document.paths);
    return paths.flatMap(([path, methods]) => Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`));
  }

  async call(line: string, asked: Asked = {}): Promise<Answer> {
    const [method, target] = line.split(' ');
    const answer = await send(this.origin + target, { ...this.usual, method, ...asked });
    const route = this.routes().find((one) => new RegExp(`^${one.replace('{id}', '[^/?]+')}(\\?|$)`).test(line));
    if (!route) throw new Error(`the document has no route for ${line}`);
    const { responses } = this.document.paths[route.split(' ')[1]][method.toLowerCase()];
    const { content } = responses[answer.status] ?? responses.default;
    const type = answer.headers['content-type']?.split(';')[0];
    if (type ? !content?.[type] : content) throw new Error(`${route} answered ${answer.status} with ${type}`);
    if (type?.endsWith('json')) this.check(content[type].schema, answer.json);
    if (answer.status < 300) this.served.add(route);
    return answer;
  }

  check(schema: object, value: unknown): void {
    const isValid = this.ajv.validate(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')), value);
    if (!isValid) throw new Error(`${this.ajv.errorsText()} in ${JSON.stringify(value).slice(0, 300)}`);
  }
}
