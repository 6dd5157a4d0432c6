import { setMaxListeners } from 'node:events';
import { JobError, JobStore, MemoryBroker } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { destination, type Logger, pino } from 'pino';
import { ObjectCache } from '../object-cache';
import { ThreadPool } from '../thread-pool';
import type { ServiceSettings } from './settings';

/** A service that is stopping waits this long for the broker to take back its tasks. After that their leases run out. */
const DRAIN_MILLISECONDS = 5000;
const STANDARD_ERROR = 2;

/** What the services of one process share, and Nest injects. */
export class Runtime {
  readonly log: Logger;
  readonly store: JobStore;
  readonly cache: ObjectCache;
  /** Hears whether the process can serve, each time that may have changed. */
  onHealth: ((isServing: boolean) => void) | null = null;
  private readonly stopper = new AbortController();
  private readonly patience = new AbortController();
  private readonly pools: ThreadPool[] = [];
  private readonly loops: Promise<void>[] = [];

  constructor(readonly settings: ServiceSettings) {
    this.log = pino({ level: settings.logLevel }, destination({ dest: STANDARD_ERROR, sync: true }));
    const servers = settings.natsServers;
    const onChange = (trouble: string | null): void => {
      if (trouble === null) this.log.info('connected to NATS');
      else this.log.warn({ trouble }, 'waiting for NATS');
      this.onHealth?.(this.isServing());
    };
    this.store = new JobStore(servers.length > 0 ? new JetStreamBroker({ servers, onChange }) : new MemoryBroker());
    this.cache = new ObjectCache(this.store.objects, settings.workerMemory * 2 ** 20);
    setMaxListeners(0, this.stopping, this.outOfPatience);
  }

  /** Aborts when the process should take no more work. */
  get stopping(): AbortSignal {
    return this.stopper.signal;
  }

  /** Aborts some seconds later, when it should no longer wait for anything. */
  get outOfPatience(): AbortSignal {
    return this.patience.signal;
  }

  isServing(): boolean {
    return this.store.broker.isUp() && !this.stopping.aborted;
  }

  pool(size: number): ThreadPool {
    const pool = new ThreadPool(size, this.settings.workerMemory);
    this.pools.push(pool);
    return pool;
  }

  /** `drain` waits for this loop, which must end once `stopping` aborts. */
  keep(loop: Promise<void> | undefined): void {
    if (loop) this.loops.push(loop);
  }

  async drain(): Promise<void> {
    this.stopper.abort(new JobError('unavailable', 'the service is stopping'));
    this.onHealth?.(false);
    setTimeout(() => this.patience.abort(this.stopping.reason), DRAIN_MILLISECONDS).unref();
    await Promise.all(this.loops);
  }

  async close(): Promise<void> {
    await Promise.all([this.store.broker.close(), ...this.pools.map((pool) => pool.close())]);
  }
}
