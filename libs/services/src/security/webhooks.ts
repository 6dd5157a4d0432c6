// Where each tenant's notices go. Only the operator says so: in the file of tenants, or for all tenants by flags.
import type { WebhookSettings } from '../host/settings';
import type { Tenants } from './tenants';
import { type WatchContext, WatchedFiles } from './watched-files';
import { type Webhook, webhookOf } from './webhook';

export class Webhooks {
  private readonly common: WatchedFiles<Webhook> | undefined;

  constructor(
    private readonly tenants: { readonly current: Tenants },
    settings: WebhookSettings | undefined,
    context: WatchContext,
  ) {
    if (!settings) return;
    const parse = ([content]: Buffer[]): Webhook => webhookOf(settings.url, content.toString().match(/\S+/g) ?? []);
    this.common = new WatchedFiles([settings.secretFile], parse, context);
  }

  of(tenant: string): Webhook | undefined {
    return this.tenants.current.webhooks.get(tenant) ?? this.common?.current;
  }

  isAnySet(): boolean {
    return this.common !== undefined || this.tenants.current.webhooks.size > 0;
  }
}
