import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const START_MILLISECONDS = 60_000;
const TICKS_PER_SECOND = 100;
/** The most lines of a part's output that are kept. */
const KEPT_LINES = 500;

export type Echo = (name: string, line: string) => void;

export interface PartOptions extends Pick<SpawnOptions, 'env' | 'cwd' | 'uid' | 'gid'> {
  /** The line by which it says that it is ready. */
  readonly ready: RegExp;
  readonly onLine?: (line: string) => void;
  /** Keeps the terminal's Ctrl-C from it, so that it can be stopped last. */
  readonly detached?: boolean;
}

/** A process that can be killed and started again. */
export class Part {
  /** Its latest output, over all its lives. */
  readonly lines: string[] = [];
  /** Resolves when the current process has gone, with its exit code, or null after a signal. */
  exited: Promise<number | null> = Promise.resolve(null);
  private child: ChildProcess | null = null;

  constructor(
    readonly name: string,
    private readonly command: readonly string[],
    private readonly options: PartOptions,
  ) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Resolves once it is ready. If it is running, this does nothing. */
  async start(): Promise<void> {
    if (this.child) return;
    const { ready, onLine, ...spawning } = this.options;
    const [program, ...words] = this.command;
    const child = spawn(program, words, { stdio: ['ignore', 'ignore', 'pipe'], ...spawning });
    this.child = child;
    child.on('error', (error) => this.lines.push(error.message));
    this.exited = new Promise<number | null>((resolve) => child.on('close', resolve)).finally(
      () => (this.child = null),
    );
    const timer = setTimeout(() => child.kill('SIGKILL'), START_MILLISECONDS);
    await new Promise<void>((resolve, reject) => {
      createInterface(child.stderr).on('line', (line) => {
        if (this.lines.push(line) > KEPT_LINES) this.lines.shift();
        onLine?.(line);
        if (ready.test(line)) resolve();
      });
      void this.exited.then(() => reject(new Error(`${this.name} did not start:\n${this.lines.slice(-5).join('\n')}`)));
    }).finally(() => clearTimeout(timer));
  }

  /** The CPU time of the current process so far, or NaN where there is no /proc. */
  cpuSeconds(): number {
    const file = `/proc/${this.pid}/stat`;
    const [user, system] = existsSync(file) ? readFileSync(file, 'utf8').split(') ')[1].split(' ').slice(11) : [];
    return (Number(user) + Number(system)) / TICKS_PER_SECOND;
  }

  signal(signal: NodeJS.Signals): void {
    this.child?.kill(signal);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.signal(signal);
    return this.exited;
  }
}
