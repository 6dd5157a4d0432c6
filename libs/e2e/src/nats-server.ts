import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { natsProgram } from './nats-program';
import { type Echo, Part } from './part';
import { freePort } from './ports';
import { Relay } from './relay';

const MONITOR_MILLISECONDS = 3000;
const POLL_MILLISECONDS = 100;
const TOLD_LINES = 20;

export interface NatsOptions {
  /** Where JetStream keeps its files. By default a scratch folder, which `close` removes. */
  readonly store?: string;
  /** More lines for the server's configuration. */
  readonly config?: string;
  /** A cluster's nodes reach each other through relays, so that one can be cut off. */
  readonly hasRelays?: boolean;
  readonly echo?: Echo;
  readonly detached?: boolean;
}

interface StreamReport {
  readonly name: string;
  readonly state: { last_seq: number };
  readonly cluster?: { leader?: string };
}

interface JetStreamReport {
  readonly bytes: number;
  readonly account_details?: { stream_detail?: StreamReport[] }[];
}

/** A NATS server with JetStream, on loopback. */
export class NatsServer extends Part {
  readonly url: string;
  /** Those between it and the other nodes, in either direction. */
  readonly relays: Relay[] = [];
  private deadEnd: Relay | undefined;

  private constructor(
    name: string,
    program: string,
    private readonly port: number,
    private readonly scratch: string,
    { store = scratch, config = '', echo, detached }: NatsOptions,
  ) {
    const file = join(scratch, 'nats.conf');
    writeFileSync(file, `server_name: ${name}\nlisten: 127.0.0.1:${port}\nhttp: 127.0.0.1:${port + 1}\n${config}\n`);
    const command = [program, '--config', file, '--jetstream', '--store_dir', store];
    super(name, command, { ready: /Server is ready/, onLine: (line) => echo?.(name, line), detached });
    this.url = `nats://127.0.0.1:${port}`;
  }

  /** It is not yet started. */
  static async create(options: NatsOptions = {}): Promise<NatsServer> {
    return new NatsServer('nats', await natsProgram(), await freePort(2), NatsServer.scratch(), options);
  }

  /** Nor are these. */
  static async cluster(size: number, options: Omit<NatsOptions, 'store'> = {}): Promise<NatsServer[]> {
    const program = await natsProgram();
    const ports = await Promise.all(Array.from({ length: size }, () => freePort(3)));
    const linkTo = (port: number): Promise<Relay> => Relay.to(port + 2);
    const links = options.hasRelays ? await Promise.all(ports.map(() => Promise.all(ports.map(linkTo)))) : [];
    return ports.map((port, k) => {
      const targets = links[k]?.filter((_, j) => j !== k).map((relay) => relay.port) ?? ports.map((one) => one + 2);
      const routes = targets.map((target) => `nats://127.0.0.1:${target}`).join(', ');
      // Nodes pass each other's addresses on, and would go round the relays. This one leads nowhere.
      const deadEnd = links[k]?.[k];
      deadEnd?.cut();
      const advertised = deadEnd ? `, advertise: 127.0.0.1:${deadEnd.port}` : '';
      const config = `cluster { name: nint, listen: 127.0.0.1:${port + 2}, routes: [${routes}]${advertised} }\n${options.config ?? ''}`;
      const node = new NatsServer(`nats-${k + 1}`, program, port, NatsServer.scratch(), { ...options, config });
      node.relays.push(...links.flatMap((row, j) => (j === k ? [] : [row[k], links[k][j]])));
      node.deadEnd = deadEnd;
      return node;
    });
  }

  private static scratch(): string {
    return mkdtempSync(join(tmpdir(), 'nint-nats-'));
  }

  /** Until it has caught up with its cluster, by the same check as its readiness probe in Kubernetes. */
  async untilCurrent(milliseconds: number): Promise<void> {
    const deadline = performance.now() + milliseconds;
    for (; ; await setTimeout(POLL_MILLISECONDS)) {
      const health = (await this.monitor('healthz')) as { status: string; error?: string } | null;
      if (health?.status === 'ok') return;
      if (performance.now() < deadline) continue;
      const cause = [health?.error ?? 'it does not answer', ...this.lines.slice(-TOLD_LINES)].join('\n');
      throw new Error(`${this.name} did not catch up with its cluster: ${cause}`);
    }
  }

  /** The name of the server that leads a stream, as far as this one knows. */
  async leaderOf(stream: string): Promise<string | undefined> {
    return (await this.reportOn(stream))?.cluster?.leader;
  }

  async writesTo(stream: string): Promise<number> {
    return (await this.reportOn(stream))?.state.last_seq ?? NaN;
  }

  async storedBytes(): Promise<number> {
    return ((await this.monitor('jsz')) as JetStreamReport | null)?.bytes ?? NaN;
  }

  /** How many messages its clients have sent it. */
  async messagesIn(): Promise<number> {
    return ((await this.monitor('varz')) as { in_msgs: number } | null)?.in_msgs ?? NaN;
  }

  async close(signal?: NodeJS.Signals): Promise<void> {
    for (const relay of [...this.relays, this.deadEnd]) relay?.close();
    await this.stop(signal);
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private async reportOn(stream: string): Promise<StreamReport | undefined> {
    const report = (await this.monitor('jsz?streams=true')) as JetStreamReport | null;
    return report?.account_details
      ?.flatMap(({ stream_detail = [] }) => stream_detail)
      .find(({ name }) => name === stream);
  }

  private monitor(path: string): Promise<unknown> {
    return fetch(`http://127.0.0.1:${this.port + 1}/${path}`, { signal: AbortSignal.timeout(MONITOR_MILLISECONDS) })
      .then((response) => response.json())
      .catch(() => null);
  }
}
