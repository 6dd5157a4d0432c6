// What the callers of one replica are using: their rate of calls, their open calls, and the bytes that those hold.
import { JobError } from '@nint/jobs';
import { LRUCache } from 'lru-cache';
import type { Identity } from './authenticator';

const MEBIBYTE = 2 ** 20;
/** A tenant that has been quiet may make this many seconds' worth of calls at once. */
const BURST_SECONDS = 2;
/** An open watch costs some 20 KB. */
const MAX_OPEN_CALLS = 10_000;
/** The open calls of a tenant may hold this many of its largest model, and all calls twice as many of the server's. */
const MODELS_IN_FLIGHT = 2;
/** Where models are small, this many bytes are always allowed. */
const LEAST_BYTES_IN_FLIGHT = 64 * MEBIBYTE;
const BUSY_RETRY_MILLISECONDS = 500;
/** The rates of this many tenants are remembered. One that is forgotten has been quiet the longest. */
const MAX_TENANTS = 100_000;

interface Open {
  calls: number;
  stageCalls: number;
  bytes: number;
}

/** One call's part of the usage. */
export interface UsageHandle {
  /** Counts a message of the request, and throws if that is too much. */
  receive(bytes: number): void;
  close(): void;
}

const roomFor = (largest: number): number => Math.max(LEAST_BYTES_IN_FLIGHT, MODELS_IN_FLIGHT * largest);

export class Usage {
  /** For each tenant, the time by which its calls so far are paid off. */
  private readonly paidUntil = new LRUCache<string, number>({ maxSize: MAX_TENANTS, sizeCalculation: () => 1 });
  private readonly open = new Map<string, Open>();
  private bytes = 0;

  constructor(private readonly maxModelSize: number) {}

  /** Throws unless the caller may send a request of this size. */
  checkSize({ quota }: Identity, bytes: number): void {
    if (bytes <= this.largestFor(quota)) return;
    const isQuota = quota !== null && quota.modelSizeMiB < this.maxModelSize;
    const limit = isQuota ? `your quota of ${quota.modelSizeMiB}` : `this server's limit of ${this.maxModelSize}`;
    throw new JobError('too_large', `the request is larger than ${limit} MiB`);
  }

  /** Counts a call, and throws if it is one too many. A stage call computes for as long as it is open. */
  begin(identity: Identity, isStageCall: boolean): UsageHandle {
    const { tenant, quota } = identity;
    const open = this.open.get(tenant) ?? { calls: 0, stageCalls: 0, bytes: 0 };
    if (quota) this.checkRate(tenant, quota.requestsPerSecond);
    if (open.calls >= MAX_OPEN_CALLS) throw new JobError('exhausted', `you have ${open.calls} calls open already`);
    if (quota && isStageCall && open.stageCalls >= quota.runningJobs) {
      throw new JobError('exhausted', `your quota of ${quota.runningJobs} running calls is used up; try again later`);
    }
    let held = 0;
    const count = (calls: number, bytes: number): void => {
      open.calls += calls;
      if (isStageCall) open.stageCalls += calls;
      open.bytes += bytes;
      this.bytes += bytes;
      held += bytes;
      if (open.calls === 0) this.open.delete(tenant);
    };
    this.open.set(tenant, open);
    count(1, 0);
    const receive = (bytes: number): void => {
      this.checkSize(identity, held + bytes);
      const hasRoom = open.bytes + bytes <= roomFor(this.largestFor(quota));
      if (!hasRoom || this.bytes + bytes > 2 * roomFor(this.largestFor(null))) {
        throw new JobError('exhausted', 'too many large requests are under way', BUSY_RETRY_MILLISECONDS);
      }
      count(0, bytes);
    };
    return { receive, close: () => count(-1, -held) };
  }

  private largestFor(quota: Identity['quota']): number {
    return MEBIBYTE * Math.min(this.maxModelSize, quota?.modelSizeMiB ?? Infinity);
  }

  /** A token bucket, kept as one time. */
  private checkRate(tenant: string, perSecond: number): void {
    const [now, cost] = [performance.now(), 1000 / perSecond];
    const paidUntil = Math.max(now, this.paidUntil.get(tenant) ?? now) + cost;
    const early = paidUntil - now - Math.max(cost, 1000 * BURST_SECONDS);
    if (early >= 1) throw new JobError('exhausted', `your quota of ${perSecond} requests a second is used up`, early);
    this.paidUntil.set(tenant, paidUntil);
  }
}
