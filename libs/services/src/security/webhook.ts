import { InputError } from '@nint/model';

/** As the Standard Webhooks specification demands. */
const KEY_BYTES = { least: 24, most: 64 };

export interface Webhook {
  readonly url: URL;
  /** Each signs every notice, so a receiver can change from one to the next at its leisure. */
  readonly keys: readonly Buffer[];
}

/** No message quotes the address or the secrets, since either may be confidential. */
export function webhookOf(address: string, secrets: readonly string[]): Webhook {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw new InputError("a webhook's address must be an http or https URL");
  }
  const keys = secrets.map((secret) => Buffer.from(/^whsec_([\w+/-]+=*)$/.exec(secret)?.[1] ?? '', 'base64'));
  if (keys.length === 0 || keys.some(({ length }) => length < KEY_BYTES.least || length > KEY_BYTES.most)) {
    throw new InputError(
      `a webhook's secret must be whsec_ and then ${KEY_BYTES.least} to ${KEY_BYTES.most} bytes in base 64`,
    );
  }
  return { url: new URL(address), keys };
}
