import { PRIORITIES } from './job';

/**
 * `plan` is the strategy's work. The rest are groups of lanes: a job's leading group is `new` on its first turn and
 * `resumed` on later ones, and its further groups are `spare`, for threads that have nothing else to do.
 */
export const QUEUES = [
  ...(['plan', 'new', 'resumed'] as const).flatMap((kind) => PRIORITIES.map((level) => `${kind}-${level}` as const)),
  'spare',
] as const;

export type QueueName = (typeof QUEUES)[number];

/** The service that takes from a queue. */
export type Taker = 'strategy' | 'solver';

export function takerOf(queue: QueueName): Taker {
  return queue.startsWith('plan') ? 'strategy' : 'solver';
}
