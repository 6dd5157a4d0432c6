import { join } from 'node:path';
import { ROOT } from './cache';
import { type NatsOptions, NatsServer } from './nats-server';
import { type Echo, Part } from './part';
import { freePort } from './ports';
import { Relay } from './relay';

export const ROLES = ['intake', 'strategy', 'solver', 'rounding'] as const;
export type Role = (typeof ROLES)[number];

export const CLI = join(ROOT, 'dist', 'cli.js');

export interface StackOptions extends NatsOptions {
  /** The intake's port; the other three follow it. By default any that are free. */
  readonly port?: number;
  /** More words for `nint serve`, by role. */
  readonly flags?: Partial<Record<Role, readonly string[]>>;
  /** The NATS servers. Several form a cluster, with a copy of every stream on each. */
  readonly nodes?: number;
  readonly hasMetrics?: boolean;
}

/** The line by which `nint serve` says that it is ready. */
export const LISTENING = /"msg":"listening"/;

/** One `nint serve`. */
export class Server extends Part {
  constructor(
    name: string,
    readonly address: string,
    flags: readonly string[],
    echo?: Echo,
    readonly metricsAddress?: string,
  ) {
    const metrics = metricsAddress ? ['--metrics-listen', metricsAddress] : [];
    const command = [process.execPath, CLI, 'serve', '--listen', address, ...metrics, ...flags];
    super(name, command, { ready: LISTENING, onLine: (line) => echo?.(name, line) });
  }

  /** On any free port, and not yet started. */
  static async create(flags: readonly string[] = []): Promise<Server> {
    return new Server('serve', `127.0.0.1:${await freePort()}`, flags);
  }
}

/** NATS and the four services, each a process of its own. */
export class Stack {
  readonly services: Record<Role, Server>;
  private replicas: Server[] = [];

  private constructor(
    readonly nodes: NatsServer[],
    private readonly port: number,
    private readonly options: StackOptions,
    /** Between the solvers and rounding, where the stack has relays. */
    readonly roundingRelay?: Relay,
  ) {
    const services = ROLES.map((role, k) => [role, this.server(role, role, port + k)] as const);
    this.services = Object.fromEntries(services) as Record<Role, Server>;
  }

  /** Nothing is started yet. */
  static async create(options: StackOptions = {}): Promise<Stack> {
    const { nodes = 1, port = await freePort(2 * ROLES.length) } = options;
    const servers = nodes === 1 ? [await NatsServer.create(options)] : await NatsServer.cluster(nodes, options);
    return new Stack(
      servers,
      port,
      options,
      options.hasRelays ? await Relay.to(port + ROLES.indexOf('rounding')) : undefined,
    );
  }

  /** The first node. */
  get nats(): NatsServer {
    return this.nodes[0];
  }

  get address(): string {
    return this.services.intake.address;
  }

  servers(): Server[] {
    return [...Object.values(this.services), ...this.replicas];
  }

  /** Adds a replica, which is not yet started. */
  async replicate(role: Role, flags: readonly string[] = []): Promise<Server> {
    const replica = this.server(
      `${role}-${this.replicas.filter(({ name }) => name.startsWith(role)).length + 2}`,
      role,
      await freePort(ROLES.length + 1),
      flags,
    );
    this.replicas.push(replica);
    return replica;
  }

  /** Stops a replica for good. */
  async retire(replica: Server): Promise<void> {
    this.replicas = this.replicas.filter((other) => other !== replica);
    await replica.stop();
  }

  /** Starts whatever is not running, all at once. */
  async start(): Promise<void> {
    await Promise.all([...this.nodes, ...this.servers()].map((part) => part.start()));
  }

  /** NATS goes last, so that the services can hand back their tasks. */
  async close(signal?: NodeJS.Signals): Promise<void> {
    await Promise.all(this.servers().map((server) => server.stop(signal)));
    await Promise.all(this.nodes.map((node) => node.close(signal)));
    this.roundingRelay?.close();
  }

  private server(name: string, role: Role, port: number, more: readonly string[] = []): Server {
    const { echo, flags, hasMetrics } = this.options;
    const rounding = `127.0.0.1:${this.roundingRelay?.port ?? this.port + ROLES.indexOf('rounding')}`;
    const nats = ['--nats', this.nodes.map(({ url }) => url).join(), '--nats-replicas', String(this.nodes.length)];
    const metrics = hasMetrics ? `127.0.0.1:${port + ROLES.length}` : undefined;
    const wiring = ['--role', role, ...nats, '--rounding-address', rounding, '--log-level', 'info'];
    return new Server(name, `127.0.0.1:${port}`, [...wiring, ...(flags?.[role] ?? []), ...more], echo, metrics);
  }
}
