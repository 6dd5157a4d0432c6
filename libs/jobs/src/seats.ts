// A tenant has a seat for each job that it may run at once. A job without one is stored but in no queue, so however
// long a tenant's backlog is, only its seats stand before another tenant's job.
import type { Bucket } from './broker/broker';
import { partsOf } from './folders';
import { decode, encode } from './format';
import { PRIORITIES } from './job';
import type { Marks } from './marks';

/** A tenant's seats are one value, which has to stay small. */
export const MAX_SEATS = 4000;

interface SeatRecord {
  readonly limit: number;
  /** May still name jobs that have ended. */
  readonly seated: readonly string[];
}

/** One look at a tenant's seats. */
export interface Round {
  readonly seated: ReadonlySet<string>;
  /** Those that this round has seated and queued. */
  readonly begun: ReadonlySet<string>;
}

interface Turn {
  limit: number | undefined;
  isUnderWay: boolean;
  readonly round: Promise<Round>;
}

const rankOf = (folder: string): number => PRIORITIES.indexOf(partsOf(folder).priority);

/** By priority, and then by age. */
const inTurn = (a: string, b: string): number => rankOf(a) - rankOf(b) || (a < b ? -1 : 1);

export class Seats {
  /** Each tenant's latest round in this process. */
  private readonly turns = new Map<string, Turn>();

  constructor(
    private readonly bucket: Bucket,
    private readonly marks: Marks,
    /** Queues a job that has got its seat, and says whether there is such a job. */
    private readonly begin: (folder: string) => Promise<boolean>,
  ) {}

  /** Gives the free seats to waiting jobs, and sets their number if one is given. Callers share the next round. */
  fill(tenantKey: string, limit?: number): Promise<Round> {
    const latest = this.turns.get(tenantKey);
    if (latest && !latest.isUnderWay) {
      latest.limit = limit ?? latest.limit;
      return latest.round;
    }
    const round = Promise.allSettled([latest?.round])
      .then(() => {
        turn.isUnderWay = true;
        return this.seat(tenantKey, turn.limit);
      })
      .finally(() => this.turns.get(tenantKey) === turn && this.turns.delete(tenantKey));
    const turn: Turn = { limit, isUnderWay: false, round };
    this.turns.set(tenantKey, turn);
    return round;
  }

  /** The tenant's jobs that have no seat, in the order in which they will get one. */
  async backlogOf(tenantKey: string): Promise<string[]> {
    const [entry, unfinished] = await Promise.all([this.bucket.get(tenantKey), this.marks.foldersOf(tenantKey)]);
    const seated = new Set(entry ? decode<SeatRecord>(entry.value).seated : []);
    return unfinished.filter((folder) => !seated.has(folder)).sort(inTurn);
  }

  private async seat(tenantKey: string, newLimit: number | undefined): Promise<Round> {
    for (;;) {
      // In this order: a job is marked before it is seated, so one that lacks its mark now has ended.
      const entry = await this.bucket.get(tenantKey);
      const unfinished = new Set(await this.marks.foldersOf(tenantKey));
      const before = entry ? decode<SeatRecord>(entry.value) : { limit: 0, seated: [] };
      const limit = newLimit ?? before.limit;
      const kept = before.seated.filter((folder) => unfinished.delete(folder));
      const called = limit > kept.length ? [...unfinished].sort(inTurn).slice(0, limit - kept.length) : [];
      const seated = [...kept, ...called];
      const isChanged = called.length > 0 || limit !== before.limit;
      if (isChanged && !(await this.bucket.swap(tenantKey, encode({ limit, seated }), entry?.revision ?? 0))) continue;
      const exists = await Promise.all(called.map(this.begin));
      return { seated: new Set(seated), begun: new Set(called.filter((_, k) => exists[k])) };
    }
  }
}
