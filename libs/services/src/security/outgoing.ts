// The requests that a service makes over HTTP. Only an operator names their addresses.
import { type IncomingMessage, request as plainRequest } from 'node:http';
import { Agent, request as secureRequest } from 'node:https';
import { createSecureContext } from 'node:tls';
import { systemAuthorities } from '@nint/jobs/authorities';

/** A key set is a few kilobytes, and nothing is wanted of a webhook's answer. */
const MAX_ANSWER_BYTES = 1 << 20;

export interface Outgoing {
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly signal?: AbortSignal;
  readonly milliseconds?: number;
}

let agent: Agent | undefined;

/** Unlike `fetch`, it trusts the system's authorities. It follows no redirect. */
export async function send(url: URL, outgoing: Outgoing): Promise<{ status: number; body: string }> {
  const { body, milliseconds, ...options } = outgoing;
  const secureAgent = (): Agent =>
    (agent ??= new Agent({ secureContext: createSecureContext({ ca: systemAuthorities() }) }));
  const request =
    url.protocol === 'https:' ? secureRequest(url, { ...options, agent: secureAgent() }) : plainRequest(url, options);
  const giveUp = (): unknown => request.destroy(new Error('no answer came in time'));
  const timer = milliseconds === undefined ? undefined : setTimeout(giveUp, milliseconds);
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      request.on('response', resolve).on('error', reject).end(body),
    );
    let text = '';
    for await (const piece of response.setEncoding('utf8')) if ((text += piece).length > MAX_ANSWER_BYTES) break;
    return { status: response.statusCode ?? 0, body: text };
  } finally {
    clearTimeout(timer);
  }
}
