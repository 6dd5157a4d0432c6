// Tells each tenant's webhook when a job ends, as the Standard Webhooks specification (1.0.0) says. A notice stays in
// its queue until its receiver has taken it, so it is delivered at least once, whatever is restarted.
import { createHash, createHmac } from 'node:crypto';
import { decode, type Delivery, type EndNotice, LEASE_MILLISECONDS, Signal, unlessDown, workTopicOf } from '@nint/jobs';
import type { Runtime } from '../host/runtime';
import { send } from '../security/outgoing';
import type { Webhook } from '../security/webhook';

/** Nothing announces a notice whose wait is over. */
const POLL_MILLISECONDS = 1000;
const ANSWER_MILLISECONDS = 15_000;
/** Exponential back-off with no counter to store: a notice waits for about half of its age. */
const RETRY = { shareOfAge: 0.5, least: 1000, most: 3_600_000 };
const GIVE_UP_MILLISECONDS = 3 * 86_400_000;
/** One tenant's silent receiver must leave room for the others. */
const MAX_SENDING = { all: 64, ofTenant: 8 };

function signedHeaders(id: string, body: string, keys: readonly Buffer[]): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const sign = (key: Buffer): string => createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': keys.map((key) => `v1,${sign(key)}`).join(' '),
  };
}

/** Null once the receiver has taken the notice, and otherwise why it has not. */
async function post({ url, keys }: Webhook, notice: EndNotice, stopping: AbortSignal): Promise<string | null> {
  const { folder, finishedAt, tenant, job } = notice;
  const id = `msg_${createHash('sha256').update(folder).digest('hex').slice(0, 32)}`;
  const data = { ...job, tenant };
  const body = JSON.stringify({ type: `job.${job.state}`, timestamp: new Date(finishedAt).toISOString(), data });
  const request = { method: 'POST', headers: signedHeaders(id, body, keys), body };
  return send(url, { ...request, signal: stopping, milliseconds: ANSWER_MILLISECONDS }).then(
    ({ status }) => (status >= 200 && status < 300 ? null : `the receiver answered ${status}`),
    (error: Error) => error.message,
  );
}

export class WebhookSender {
  private readonly wakeUp = new Signal();
  /** The deliveries under way, each with its tenant. */
  private readonly sending = new Map<Promise<void>, string>();

  constructor(private readonly runtime: Runtime) {}

  async run(): Promise<void> {
    const { stopping, store, log, webhooks } = this.runtime;
    const stopListening = store.broker.onHint(workTopicOf('intake'), this.wakeUp.notify, 'intake');
    while (!stopping.aborted) {
      if (webhooks.isAnySet())
        await unlessDown(this.takeAll()).catch((err: unknown) => log.error({ err }, 'a notice cannot be read'));
      await this.wakeUp.wait(POLL_MILLISECONDS, stopping);
    }
    stopListening();
    await Promise.all(this.sending.keys());
  }

  private async takeAll(): Promise<void> {
    const { stopping, store } = this.runtime;
    while (this.sending.size < MAX_SENDING.all && !stopping.aborted) {
      const delivery = await store.broker.take('webhook');
      if (!delivery) return;
      const notice = decode<EndNotice>(delivery.body);
      const isCrowded = (): boolean =>
        [...this.sending.values()].filter((tenant) => tenant === notice.tenant).length >= MAX_SENDING.ofTenant;
      if (isCrowded()) {
        delivery.postpone(RETRY.least);
        continue;
      }
      const sent = this.deliver(delivery, notice).finally(() => {
        if (this.sending.size === MAX_SENDING.all) this.wakeUp.notify();
        this.sending.delete(sent);
      });
      this.sending.set(sent, notice.tenant);
    }
  }

  private async deliver(delivery: Delivery, notice: EndNotice): Promise<void> {
    const { webhooks, stopping, metrics, log } = this.runtime;
    const webhook = webhooks.of(notice.tenant);
    const renewing = setInterval(delivery.renew, LEASE_MILLISECONDS / 3);
    // Another replica may already have read a new file of tenants.
    const trouble = webhook ? await post(webhook, notice, stopping) : 'the tenant has no webhook now';
    clearInterval(renewing);
    if (trouble !== null && stopping.aborted) return delivery.postpone(0);
    const age = Date.now() - notice.finishedAt;
    const outcome = trouble === null ? 'delivered' : age > GIVE_UP_MILLISECONDS ? 'dropped' : 'failed';
    metrics.webhooks.inc({ outcome });
    const about = { job: notice.job.id, tenant: notice.tenant || undefined, trouble };
    if (outcome === 'dropped') log.error(about, 'a webhook is given up');
    if (outcome !== 'failed') return delivery.finish();
    log.warn(about, 'a webhook failed, and will be tried again');
    const wait = RETRY.shareOfAge * age * (0.75 + Math.random() / 2);
    delivery.postpone(Math.min(RETRY.most, Math.max(RETRY.least, wait)));
  }
}
