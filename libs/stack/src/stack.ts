import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './cache';
import { natsProgram } from './nats-program';
import { freePort, Part } from './part';

export const ROLES = ['intake', 'strategy', 'solver', 'rounding'] as const;
export type Role = (typeof ROLES)[number];

export const CLI = join(ROOT, 'dist', 'cli.js');

type Echo = (name: string, line: string) => void;

export interface NatsOptions {
  /** Where JetStream keeps its files. By default a scratch folder, which `close` removes. */
  readonly store?: string;
  readonly echo?: Echo;
  readonly detached?: boolean;
}

export interface StackOptions extends NatsOptions {
  /** The intake's port; the other three follow it. By default any that are free. */
  readonly port?: number;
  /** More words for `nint serve`, by role. */
  readonly flags?: Partial<Record<Role, readonly string[]>>;
}

/** A NATS server with JetStream, on loopback. */
export class NatsServer extends Part {
  private constructor(
    command: readonly string[],
    readonly url: string,
    private readonly scratch: string | null,
    { echo, detached }: NatsOptions,
  ) {
    super('nats', command, { ready: /Server is ready/, onLine: (line) => echo?.('nats', line), detached });
  }

  /** It is not yet started. */
  static async create(options: NatsOptions = {}): Promise<NatsServer> {
    const [program, port] = await Promise.all([natsProgram(), freePort()]);
    const store = options.store ?? mkdtempSync(join(tmpdir(), 'nint-nats-'));
    const command = [program, '--jetstream', '--store_dir', store, '--addr', '127.0.0.1', '--port', String(port)];
    return new NatsServer(command, `nats://127.0.0.1:${port}`, options.store ? null : store, options);
  }

  async close(signal?: NodeJS.Signals): Promise<void> {
    await this.stop(signal);
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }
}

/** One `nint serve`. */
export class Server extends Part {
  constructor(
    name: string,
    readonly address: string,
    flags: readonly string[],
    echo?: Echo,
  ) {
    const command = [process.execPath, CLI, 'serve', '--listen', address, ...flags];
    super(name, command, { ready: /"msg":"listening"/, onLine: (line) => echo?.(name, line) });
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
    readonly nats: NatsServer,
    private readonly port: number,
    private readonly options: StackOptions,
  ) {
    const services = ROLES.map((role, k) => [role, this.server(role, role, port + k)] as const);
    this.services = Object.fromEntries(services) as Record<Role, Server>;
  }

  /** Nothing is started yet. */
  static async create(options: StackOptions = {}): Promise<Stack> {
    return new Stack(await NatsServer.create(options), options.port ?? (await freePort(ROLES.length)), options);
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
      await freePort(),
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
    await Promise.all([this.nats, ...this.servers()].map((part) => part.start()));
  }

  /** NATS goes last, so that the services can hand back their tasks. */
  async close(signal?: NodeJS.Signals): Promise<void> {
    await Promise.all(this.servers().map((server) => server.stop(signal)));
    await this.nats.close(signal);
  }

  private server(name: string, role: Role, port: number, more: readonly string[] = []): Server {
    const { echo, flags } = this.options;
    const rounding = `127.0.0.1:${this.port + ROLES.indexOf('rounding')}`;
    const wiring = ['--role', role, '--nats', this.nats.url, '--rounding-address', rounding, '--log-level', 'info'];
    return new Server(name, `127.0.0.1:${port}`, [...wiring, ...(flags?.[role] ?? []), ...more], echo);
  }
}
