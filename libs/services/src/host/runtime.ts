import { setMaxListeners } from 'node:events';
import { type Broker, JobError, type JobRecord, JobStore, MemoryBroker, type Milestone } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import type { Logger } from 'pino';
import { ObjectCache } from '../object-cache';
import { Authenticator } from '../security/authenticator';
import { type Certificates, watchCertificates } from '../security/certificates';
import { Usage } from '../security/usage';
import type { WatchedFiles } from '../security/watched-files';
import type { Offer } from '../tasks/offer';
import { Webhooks } from '../security/webhooks';
import { openLog } from '../telemetry/log';
import { Metrics } from '../telemetry/metrics';
import { openTracer, type Tracer } from '../telemetry/tracer';
import { ThreadPool } from '../thread-pool';
import type { ServiceSettings } from './settings';

/** A service that is stopping waits this long for the broker to take back its tasks. After that their leases run out. */
const DRAIN_MILLISECONDS = 5000;
const MEBIBYTE = 2 ** 20;

/** What the services of one process share, and Nest injects. */
export class Runtime {
  readonly metrics = new Metrics();
  readonly store: JobStore;
  readonly cache: ObjectCache;
  readonly usage: Usage;
  /** Hears whether the process can serve, each time that may have changed. */
  onHealth: ((isServing: boolean) => void) | null = null;
  /** The way to rounding, where that runs in this process. */
  offerHere: Offer | null = null;
  private readonly patience = new AbortController();
  private readonly pools: ThreadPool[] = [];
  private readonly loops: Promise<void>[] = [];

  private constructor(
    readonly settings: ServiceSettings,
    readonly log: Logger,
    readonly tracer: Tracer,
    readonly authenticator: Authenticator,
    readonly webhooks: Webhooks,
    readonly certificates: WatchedFiles<Certificates> | undefined,
    private readonly stopper: AbortController,
  ) {
    this.store = new JobStore(this.openBroker(), (milestone, job) => this.tell(milestone, job));
    this.cache = new ObjectCache(this.store.objects, settings.workerMemory * MEBIBYTE);
    this.usage = new Usage(settings.maxModelSize);
    setMaxListeners(0, this.stopping, this.outOfPatience);
    this.showFigures();
  }

  /** Reads every file of the settings first, so that a bad one is refused before anything connects or listens. */
  static async create(settings: ServiceSettings): Promise<Runtime> {
    const [log, stopper] = [openLog(settings), new AbortController()];
    try {
      const context = { log, stopping: stopper.signal };
      const certificates = settings.tls && watchCertificates(settings.tls, context);
      const authenticator = await Authenticator.create(settings, context);
      const webhooks = new Webhooks(authenticator.tenants, settings.webhook, context);
      const tracer = await openTracer(settings.tracesUrl, settings.role === 'all' ? 'nint' : `nint-${settings.role}`);
      return new Runtime(settings, log, tracer, authenticator, webhooks, certificates, stopper);
    } catch (error) {
      stopper.abort();
      throw error;
    }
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
    await Promise.all([this.store.broker.close(), this.tracer.close(), ...this.pools.map((pool) => pool.close())]);
  }

  private openBroker(): Broker {
    const { nats } = this.settings;
    const onChange = (trouble: string | null): void => {
      if (trouble === null) this.log.info('connected to NATS');
      else this.log.warn({ trouble }, 'waiting for NATS');
      this.onHealth?.(this.isServing());
    };
    const onWarning = (warning: string): void => this.log.warn(warning);
    return nats ? new JetStreamBroker({ ...nats, onChange, onWarning }, nats) : new MemoryBroker();
  }

  private tell(milestone: Milestone, job: JobRecord): void {
    const { id, tenant, state, stoppedBy, seconds, traceparent } = job;
    this.metrics.countMilestone(milestone, job);
    const about = { job: id, tenant: tenant || undefined, trace: traceparent?.split('-')[1] };
    if (milestone === 'accepted') this.log.info(about, 'job accepted');
    if (milestone === 'ended') this.log.info({ ...about, state, stoppedBy, seconds }, 'job ended');
  }

  private showFigures(): void {
    const { metrics, settings, certificates } = this;
    const memories = (): number[] => this.pools.flatMap((pool) => pool.memories());
    metrics.show('broker_up', '1 while JetStream answers this process and takes writes', () =>
      Number(this.store.broker.isUp()),
    );
    metrics.show('worker_threads', 'Worker threads that are started', () => memories().length);
    metrics.show('worker_memory_bytes', 'What the largest worker thread holds', () => Math.max(0, ...memories()));
    metrics.show('worker_memory_limit_bytes', 'What a worker thread may hold', () => settings.workerMemory * MEBIBYTE);
    if (!certificates) return;
    const expiry = (): number => certificates.current.expiresAt.getTime() / 1000;
    metrics.show('certificate_expiry_timestamp_seconds', 'When the certificate in use expires', expiry);
  }
}
