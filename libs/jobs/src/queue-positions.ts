import { partsOf } from './folders';
import type { JobStore } from './job-store';
import { kindOf, type QueueName, QUEUES, rankOf } from './queues';
import { type JobRecord, ticketKey } from './record';
import { lacksSeat } from './transitions';

interface QueueContent {
  /** Keys begin with the time of submission. */
  readonly waitingKeys: readonly string[];
}

/** The queues in which a job waits for its first turn on a solver. */
const FIRST_TURN_QUEUES = QUEUES.filter((queue) => rankOf(queue) > 0 && kindOf(queue) !== 'resumed');

const isQuick = (queue: QueueName): boolean => kindOf(queue).startsWith('quick');

/** The places of waiting jobs at one moment. Each queue is read once, however many jobs are asked about. */
export class QueuePositions {
  private readonly queues = new Map<QueueName, Promise<QueueContent>>();
  private readonly backlogs = new Map<string, Promise<string[]>>();

  constructor(private readonly store: JobStore) {}

  /** 1 for the job that begins next; null once a job's search has begun. */
  async of(job: JobRecord): Promise<number | null> {
    const [task] = job.tasks;
    if (!task) return null;
    if (lacksSeat(job)) return this.amongUnseated(job.folder);
    if (task.status !== 'waiting' || task.runs > 0) return null;
    const [own, rank] = [ticketKey({ ...task, folder: job.folder }), rankOf(task.queue)];
    const isRival = (queue: QueueName): boolean =>
      rankOf(queue) > rank || (rankOf(queue) === rank && (isQuick(queue) || !isQuick(task.queue)));
    const ahead = FIRST_TURN_QUEUES.filter(isRival).map(async (queue) => {
      const { waitingKeys } = await this.contentOf(queue);
      const goesFirst = rankOf(queue) > rank || isQuick(queue) !== isQuick(task.queue);
      return goesFirst ? waitingKeys.length : waitingKeys.filter((key) => key < own).length;
    });
    return (await Promise.all(ahead)).reduce((sum, count) => sum + count, 1);
  }

  private async amongUnseated(folder: string): Promise<number> {
    const { tenantKey } = partsOf(folder);
    const backlog = this.backlogs.get(tenantKey) ?? this.store.seats.backlogOf(tenantKey);
    this.backlogs.set(tenantKey, backlog);
    return Math.max(0, (await backlog).indexOf(folder)) + 1;
  }

  private contentOf(queue: QueueName): Promise<QueueContent> {
    const { broker } = this.store;
    const read = async (): Promise<QueueContent> => {
      const keys = await broker.keysIn(queue);
      // A queue delivers in order, so the tasks that are taken are its oldest.
      return { waitingKeys: keys.length === 0 ? [] : keys.sort().slice((await broker.depth(queue)).taken) };
    };
    const content = this.queues.get(queue) ?? read();
    this.queues.set(queue, content);
    return content;
  }
}
