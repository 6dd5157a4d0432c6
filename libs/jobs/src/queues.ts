import { PRIORITIES, type Priority } from './job';

/**
 * A multilevel feedback queue. `plan` is the strategy's work. A job's leading group of lanes is `new` on its first
 * turn and `resumed` on later ones. A small model goes through `quickplan` and `quick` first, so that it never waits
 * behind large ones.
 */
export const QUEUE_KINDS = ['quickplan', 'plan', 'quick', 'new', 'resumed'] as const;
export type QueueKind = (typeof QUEUE_KINDS)[number];

/** `spare` holds a job's further groups, for threads that have nothing else to do. */
export const QUEUES = [
  ...QUEUE_KINDS.flatMap((kind) => PRIORITIES.map((level) => `${kind}-${level}` as const)),
  'spare',
  'webhook',
] as const;

export type QueueName = (typeof QUEUES)[number];

/** The services that run tasks. */
export type Taker = 'strategy' | 'solver';

export const kindOf = (queue: QueueName): QueueKind | 'spare' | 'webhook' => queue.split('-')[0] as QueueKind;

/** Lower ranks give way: spare work is 0, and the priorities rise from 1. */
export function rankOf(queue: QueueName): number {
  const level = queue.split('-')[1] as Priority | undefined;
  return level === undefined ? 0 : PRIORITIES.length - PRIORITIES.indexOf(level);
}

/** The service that takes from a queue. */
export function takerOf(queue: QueueName): Taker | 'intake' {
  return queue === 'webhook' ? 'intake' : kindOf(queue).endsWith('plan') ? 'strategy' : 'solver';
}

/** The topic on which a queue's takers hear of work. The hint's text is the queue's name. */
export const workTopicOf = (taker: Taker | 'intake'): string => `work.${taker}`;
