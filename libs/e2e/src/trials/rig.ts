// What the trials run on: three NATS nodes, the services as processes of their own, and tenants with tokens.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Client, connect } from '@nint/client';
import { JobStore, pause, QUEUES } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { writeTenants } from '../credentials';
import { untilHealth } from '../health';
import type { Echo } from '../part';
import { type Role, ROLES, Stack, type StackOptions } from '../stack';
import { restartUntil } from './restarts';

const NATS_NODES = 3;
const POLL_MILLISECONDS = 250;
/** Long enough for a ticket whose last word was lost to come back and be dropped. */
const TIDY_MILLISECONDS = 45_000;

export interface RigOptions {
  readonly quotas: Readonly<Record<string, object>>;
  readonly flags: readonly string[];
  /** The roles that get a second replica. */
  readonly doubled?: readonly Role[];
  readonly echo?: Echo;
  /** By default three nodes, with no relays. */
  readonly nats?: Pick<StackOptions, 'nodes' | 'config' | 'hasRelays'>;
  /** Every tenant's. */
  readonly webhook?: object;
}

export class Rig {
  private readonly clients: Client[] = [];

  private constructor(
    readonly stack: Stack,
    private readonly tokens: Readonly<Record<string, string>>,
  ) {}

  /** Whatever the trial does, and at Ctrl-C too, every process is gone when this ends. */
  static async run<T>(
    { quotas, flags, doubled = [], echo, nats, webhook }: RigOptions,
    trial: (rig: Rig) => Promise<T>,
  ): Promise<T> {
    const folder = mkdtempSync(join(tmpdir(), 'nint-trial-'));
    const tenants = join(folder, 'tenants.json');
    const tokens = writeTenants(tenants, quotas, webhook);
    const byRole = Object.fromEntries(ROLES.map((role) => [role, ['--tenants', tenants, ...flags]]));
    const rig = new Rig(
      await Stack.create({ nodes: NATS_NODES, flags: byRole, hasMetrics: true, echo, ...nats }),
      tokens,
    );
    const close = async (): Promise<void> => {
      for (const client of rig.clients) client.close();
      await rig.stack.close('SIGKILL');
      rmSync(folder, { recursive: true, force: true });
    };
    const interrupt = (): void => void close().then(() => process.exit(1));
    process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
    try {
      for (const role of doubled) await rig.stack.replicate(role);
      await rig.stack.start();
      await restartUntil(rig.stack.nodes, (patience) => untilHealth(rig.stack.servers(), 'SERVING', patience));
      return await trial(rig);
    } finally {
      process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
      await close();
    }
  }

  /** By default it outlasts any outage, so its calls need a signal. */
  async client(tenant: string, address = this.stack.address, patience = Infinity): Promise<Client> {
    const client = await connect(address, { token: this.tokens[tenant], patience });
    this.clients.push(client);
    return client;
  }

  /** What is still marked or queued some time after every job has ended, in sentences. */
  async leftovers(): Promise<string[]> {
    const { broker, marks } = new JobStore(new JetStreamBroker({ servers: this.stack.nodes.map(({ url }) => url) }));
    const look = async (): Promise<string[]> => {
      const [unfinished, depths] = await Promise.all([
        marks.count(),
        Promise.all(QUEUES.map((one) => broker.depth(one))),
      ]);
      const tickets = depths.reduce((sum, { waiting, taken }) => sum + waiting + taken, 0);
      return unfinished + tickets === 0 ? [] : [`${unfinished} marks and ${tickets} tickets are left`];
    };
    try {
      for (const began = performance.now(); ; await pause(POLL_MILLISECONDS)) {
        const left = await look().catch((error: Error) => [error.message]);
        if (left.length === 0 || performance.now() - began > TIDY_MILLISECONDS) return left;
      }
    } finally {
      await broker.close();
    }
  }
}
