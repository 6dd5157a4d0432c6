// The file of tenants: the hashes of their API tokens, their quotas and their webhooks.
import { createHash, randomBytes } from 'node:crypto';
import { MAX_SEATS } from '@nint/jobs';
import { InputError } from '@nint/model';
import { MAX_THREADS } from '@nint/runtime';
import { z } from 'zod';
import { type Webhook, webhookOf } from './webhook';

const FORMAT_VERSION = 1;
const TOKEN_BYTES = 32;
export const LONGEST_TENANT = 256;

const QUOTA = z.strictObject({
  queuedJobs: z.int().min(0),
  runningJobs: z.int().min(1).max(MAX_SEATS),
  modelSizeMiB: z.number().positive(),
  timeLimitSeconds: z.number().positive(),
  threads: z.int().min(1).max(MAX_THREADS),
  requestsPerSecond: z.number().positive(),
  strictPriority: z.boolean(),
});

export type Quota = Readonly<z.infer<typeof QUOTA>>;

const DEFAULT_QUOTA: Quota = {
  queuedJobs: 1000,
  runningJobs: 8,
  modelSizeMiB: 128,
  timeLimitSeconds: 3600,
  threads: 16,
  requestsPerSecond: 200,
  strictPriority: false,
};

const TENANT = z.strictObject({
  name: z.string().min(1).max(LONGEST_TENANT),
  tokens: z.array(z.string().regex(/^sha256:[\da-f]{64}$/, 'must be a hash, as `nint token` writes it')).optional(),
  quota: QUOTA.partial().optional(),
  webhook: z.strictObject({ url: z.string(), secrets: z.array(z.string()) }).optional(),
});

const FILE = z.strictObject({
  formatVersion: z.literal(FORMAT_VERSION),
  quota: QUOTA.partial().optional(),
  tenants: z.array(TENANT),
});

type TenantsFile = z.infer<typeof FILE>;

/** A token is 256 random bits, so a plain hash cannot be searched and needs no salt. */
const hashOf = (token: string): string => `sha256:${createHash('sha256').update(token).digest('hex')}`;

/** No message quotes the text: somebody may have put a token there in place of its hash. */
function parseFile(text: string): TenantsFile {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    throw new InputError(`it is not JSON${position ? `, in line ${text.slice(0, +position).split('\n').length}` : ''}`);
  }
  const { data, error } = FILE.safeParse(json);
  if (error) throw new InputError(`${z.core.toDotPath(error.issues[0].path) || 'the top'}: ${error.issues[0].message}`);
  const [names, hashes] = [data.tenants.map(({ name }) => name), data.tenants.flatMap(({ tokens }) => tokens ?? [])];
  if (new Set(names).size < names.length) throw new InputError('two tenants have the same name');
  if (new Set(hashes).size < hashes.length) throw new InputError('a token is listed twice');
  return data;
}

const EMPTY: TenantsFile = { formatVersion: FORMAT_VERSION, tenants: [] };

export class Tenants {
  readonly webhooks = new Map<string, Webhook>();
  private readonly common: Quota;
  private readonly quotas = new Map<string, Quota>();
  private readonly owners = new Map<string, string>();

  /** With no text there are no tokens, and everyone has the default quota. */
  constructor(text?: string) {
    const file = text === undefined ? EMPTY : parseFile(text);
    this.common = { ...DEFAULT_QUOTA, ...file.quota };
    for (const { name, tokens = [], quota, webhook } of file.tenants) {
      this.quotas.set(name, { ...this.common, ...quota });
      if (webhook) this.webhooks.set(name, webhookOf(webhook.url, webhook.secrets));
      for (const hash of tokens) this.owners.set(hash, name);
    }
  }

  ownerOf(token: string): string | undefined {
    return this.owners.get(hashOf(token));
  }

  quotaOf(tenant: string): Quota {
    return this.quotas.get(tenant) ?? this.common;
  }
}

/** Draws a token for a tenant, and gives the text of the file with its hash added, or in place of the others. */
export function issueToken(text: string | undefined, name: string, replace: boolean): { token: string; text: string } {
  if (!TENANT.shape.name.safeParse(name).success) {
    throw new InputError(`a tenant's name must have 1 to ${LONGEST_TENANT} characters`);
  }
  const token = `nint_${randomBytes(TOKEN_BYTES).toString('base64url')}`;
  const file = text === undefined ? structuredClone(EMPTY) : parseFile(text);
  const tenant = file.tenants.find((one) => one.name === name) ?? file.tenants[file.tenants.push({ name }) - 1];
  tenant.tokens = [...(replace ? [] : (tenant.tokens ?? [])), hashOf(token)];
  return { token, text: `${JSON.stringify(file, null, 2)}\n` };
}
