// Which task a replica takes next, and which it hands back: a multilevel feedback queue with strict priorities. A
// replica with all its threads busy still takes one new job and one small one, each on a further thread, so that a
// short job neither waits for a long one nor costs it its search.
import { kindOf, PRIORITIES, type QueueKind, type QueueName, rankOf, type Taker } from '@nint/jobs';

/** A small model that is not solved in this many seconds makes way for the next, and waits with the new jobs. */
export const QUICK_TURN = 0.08;
/** A job that is still running after this many seconds is not a short one, and needs a thread of its own. */
export const SHORT_TURN = 2;
/** Jobs of equal priority take turns of this many seconds. A turn's end loses the search's state, though not its solution. */
export const LONG_TURN = 10;

export const KINDS_OF: Readonly<Record<Taker, readonly QueueKind[]>> = {
  strategy: ['quickplan', 'plan'],
  solver: ['quick', 'new', 'resumed'],
};

/** A task that is running here. */
export interface Slot {
  readonly queue: QueueName;
  /** The seconds since its search began. Loading and waiting for a thread do not count. */
  readonly age: number;
  /** It has vanished with several processes, and may be what kills them. */
  readonly isSuspect: boolean;
}

const isQuick = (queue: QueueName): boolean => kindOf(queue).startsWith('quick');
const isOnQuickTurn = ({ queue, age }: Slot): boolean => isQuick(queue) && age < QUICK_TURN;
const isNewcomer = ({ queue, age }: Slot): boolean => age < SHORT_TURN && !/^(resumed|spare)/.test(queue);
const isOnTrial = ({ isSuspect, age }: Slot): boolean => isSuspect && age < LONG_TURN;

/** Whether a replica whose threads are all busy takes from the queue. */
function mayJoin(queue: QueueName, slots: readonly Slot[], threads: number): boolean {
  const rank = rankOf(queue);
  if (slots.every((slot) => rankOf(slot.queue) > rank)) return false;
  if (isQuick(queue)) return slots.length <= threads + 1 && slots.filter(isOnQuickTurn).length < threads;
  if (slots.length > threads) return false;
  if (kindOf(queue) === 'resumed') {
    return slots.some((slot) => rankOf(slot.queue) < rank || (rankOf(slot.queue) === rank && slot.age >= LONG_TURN));
  }
  return slots.filter((slot) => isNewcomer(slot) && rankOf(slot.queue) >= rank).length < threads;
}

/** By priority, and then in the order of `kinds`, which the caller rotates so that no kind starves the others. */
export function queuesToTry(kinds: readonly QueueKind[], slots: readonly Slot[], threads: number): QueueName[] {
  if (slots.some(isOnTrial)) return [];
  const queues = PRIORITIES.flatMap((level) => kinds.map((kind) => `${kind}-${level}` as const));
  if (slots.length >= threads) return queues.filter((queue) => mayJoin(queue, slots, threads));
  return kinds.includes('new') ? [...queues, 'spare'] : queues;
}

/** The tasks to hand back now. Planning cannot be resumed, so it gives way only to a suspect. */
export function slotsToClear<S extends Slot>(taker: Taker, slots: readonly S[], threads: number): S[] {
  const suspect = slots.find(isOnTrial);
  if (suspect) return slots.filter((slot) => slot !== suspect);
  if (taker === 'strategy' || slots.length <= threads) return [];
  const spare = slots.findLast(({ queue }) => queue === 'spare');
  if (spare) return [spare];
  const unsolved = slots.find((slot) => isQuick(slot.queue) && isNewcomer(slot) && !isOnQuickTurn(slot));
  if (unsolved && (slots.length > threads + 1 || slots.some(isOnQuickTurn))) return [unsolved];
  if (slots.some(isNewcomer)) return [];
  const lowest = Math.min(...slots.map(({ queue }) => rankOf(queue)));
  const oldestFirst = slots.filter(({ queue }) => rankOf(queue) === lowest).sort((a, b) => b.age - a.age);
  // One that has had its turn, or else the one with the least to lose.
  return oldestFirst[0].age >= LONG_TURN ? oldestFirst.slice(0, 1) : oldestFirst.slice(-1);
}

export function hasQuickTurn(slots: readonly Slot[]): boolean {
  return slots.some(isOnQuickTurn);
}
