import { keyOfTenant } from './folders';
import { JobError } from './job-error';
import type { Marks } from './marks';

/** A tenant's part of the service. */
export interface Share {
  readonly queued: number;
  readonly running: number;
  /** Its priorities count against other tenants' jobs too, and not only among its own. */
  readonly strictPriority: boolean;
}

/** On what terms a job is taken. */
export interface Admission {
  /** Empty where callers are not told apart. */
  readonly tenant: string;
  /** Null for no limits of its own. */
  readonly share: Share | null;
  /** The most unfinished jobs of all tenants together. */
  readonly mostUnfinished: number;
  /** The W3C trace context that the job's spans continue. */
  readonly traceparent: string | null;
  /** Whether the tenant has a webhook. */
  readonly notify?: boolean;
  /** Throws unless the store has room for the job. A repeated submission needs none, and does not call it. */
  readonly reserve?: () => Promise<void>;
}

/** Keeps the count of unfinished jobs within its limits. Replicas that admit at the same moment may each pass them. */
export class AdmissionControl {
  /** The tenants of the submissions here that have been counted, but are not yet marked. */
  private readonly arriving: string[] = [];

  constructor(private readonly marks: Marks) {}

  async pass<T>({ tenant, share, mostUnfinished, reserve }: Admission, enter: () => Promise<T>): Promise<T> {
    const { arriving, marks } = this;
    const [ahead, ownAhead] = [arriving.length, arriving.filter((other) => other === tenant).length];
    arriving.push(tenant);
    try {
      const [all, own] = await Promise.all([marks.count(), share ? marks.foldersOf(keyOfTenant(tenant)) : []]);
      if (share && ownAhead + own.length >= share.queued + share.running) {
        throw new JobError('exhausted', `your quota of ${share.queued} queued jobs is used up; try again later`);
      }
      if (ahead + all >= mostUnfinished) {
        throw new JobError('exhausted', `the queue is full, at ${mostUnfinished} unfinished jobs; try again later`);
      }
      await reserve?.();
      return await enter();
    } finally {
      arriving.splice(arriving.indexOf(tenant), 1);
    }
  }
}
