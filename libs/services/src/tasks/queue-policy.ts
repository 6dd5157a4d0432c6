// Which task a replica takes next, and which it hands back. A replica with all its threads busy still takes one new
// job, on one more thread, so that a short job neither waits for a long one nor costs it its search.
import { PRIORITIES, type Priority, type QueueName, type Taker } from '@nint/jobs';

/** A job that is still running after this many seconds is not a short one, and needs a thread of its own. */
export const SHORT_TURN = 2;
/** Jobs of equal priority take turns of this many seconds. A turn's end loses the search's state, though not its solution. */
export const LONG_TURN = 10;

/** A task that is running here. */
export interface Seat {
  readonly queue: QueueName;
  /** The seconds since it was taken. */
  readonly age: number;
  /** It has vanished with several processes, and may be what kills them. */
  readonly isSuspect: boolean;
}

/** Lower ranks give way: spare work is 0, and the priorities rise from 1. */
function rankOf(queue: QueueName): number {
  return queue === 'spare' ? 0 : PRIORITIES.length - PRIORITIES.indexOf(queue.split('-')[1] as Priority);
}

const isNewcomer = ({ queue, age }: Seat): boolean => age < SHORT_TURN && /^(new|plan)-/.test(queue);
const isOnTrial = ({ isSuspect, age }: Seat): boolean => isSuspect && age < LONG_TURN;

/** In order. `resumedFirst` alternates, so that neither new nor resumed jobs starve the others. */
export function queuesToTry(taker: Taker, seats: readonly Seat[], threads: number, resumedFirst: boolean): QueueName[] {
  if (seats.length > threads || seats.some(isOnTrial)) return [];
  const isFree = seats.length < threads;
  const mayOverdraw = seats.filter(isNewcomer).length < threads;
  if (taker === 'strategy') return mayOverdraw ? PRIORITIES.map((level) => `plan-${level}` as const) : [];
  const wouldDisplace = (queue: QueueName): boolean =>
    seats.some(
      (seat) => rankOf(seat.queue) < rankOf(queue) || (rankOf(seat.queue) === rankOf(queue) && seat.age >= LONG_TURN),
    );
  const kinds = resumedFirst ? (['resumed', 'new'] as const) : (['new', 'resumed'] as const);
  const leading = PRIORITIES.flatMap((level) => kinds.map((kind) => `${kind}-${level}` as const));
  if (isFree) return [...leading, 'spare'];
  return leading.filter((queue) => (queue.startsWith('new') ? mayOverdraw : wouldDisplace(queue)));
}

/** The seats to hand back now. Planning cannot be resumed, so it gives way only to a suspect. */
export function seatsToClear<S extends Seat>(taker: Taker, seats: readonly S[], threads: number): S[] {
  const suspect = seats.find(isOnTrial);
  if (suspect) return seats.filter((seat) => seat !== suspect);
  if (taker === 'strategy' || seats.length <= threads) return [];
  const spare = seats.findLast(({ queue }) => queue === 'spare');
  if (spare) return [spare];
  if (seats.some(isNewcomer)) return [];
  const lowest = Math.min(...seats.map(({ queue }) => rankOf(queue)));
  const oldestFirst = seats.filter(({ queue }) => rankOf(queue) === lowest).sort((a, b) => b.age - a.age);
  // One that has had its turn, or else the one with the least to lose.
  return oldestFirst[0].age >= LONG_TURN ? oldestFirst.slice(0, 1) : oldestFirst.slice(-1);
}
