import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { freePort } from './ports';

export interface Received {
  readonly id: string;
  readonly path: string;
  readonly status: number;
  readonly notice: { type: string; data: { id: string; state: string; tenant: string } };
}

/** Takes webhooks on loopback, and checks each with the specification's own library. */
export class WebhookReceiver {
  readonly secret = `whsec_${randomBytes(32).toString('base64')}`;
  readonly received: Received[] = [];
  /** How many came with a bad signature. */
  forged = 0;
  /** Gives the status of each answer. */
  answer = (): number => 204;
  private readonly server = createServer((request, response) => void this.take(request, response));

  private constructor(readonly url: string) {}

  static async start(): Promise<WebhookReceiver> {
    const port = await freePort();
    const receiver = new WebhookReceiver(`http://127.0.0.1:${port}/hook`);
    await once(receiver.server.listen(port, '127.0.0.1'), 'listening');
    return receiver;
  }

  /** The notices about a job that were answered with a success. */
  taken(job: string): Received[] {
    return this.received.filter(({ notice, status }) => notice.data.id === job && status < 300);
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async take(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await text(request).catch(() => null);
    if (body === null) return;
    const [headers, status] = [request.headers as Record<string, string>, this.answer()];
    try {
      const notice = new Webhook(this.secret).verify(body, headers) as Received['notice'];
      this.received.push({ id: headers['webhook-id'], path: request.url ?? '', status, notice });
    } catch {
      this.forged++;
    }
    response.writeHead(status, { location: '/elsewhere' }).end();
  }
}
