// Clock times in a roster's time zone, as minutes since 1970 in UTC.
import { kept } from '@nint/numerics';
import { zoneNamed } from '@nint/tables';
import { MINUTES_IN_DAY, MINUTES_IN_HOUR, type Period } from './workplace';
import { MILLISECONDS_IN_MINUTE } from './wording';

/** The minute at which the clocks show a time on a day. */
export type Instants = (day: number, time: string) => number;

export const MIDNIGHT = '00:00';
/** Gives clock times a day where the period has no dates. */
const SOME_MONDAY = '2001-01-01';

const known = new WeakMap<Period, Instants>();

/** A time that the clocks skip moves forward with them, and one that they repeat is the first of the two. */
export function instantsOf(period: Period): Instants {
  const made = known.get(period);
  if (made) return made;
  const zone = zoneNamed(period.timeZone);
  const first = Date.parse(period.start ?? SOME_MONDAY) / MILLISECONDS_IN_MINUTE;
  const offsets = new Map<number, number>();
  const offsetAt = (minute: number): number =>
    kept(offsets, minute, () => zone.offset(minute * MILLISECONDS_IN_MINUTE));
  const instants: Instants = (day, time) => {
    const midnight = first + day * MINUTES_IN_DAY;
    const shown = midnight + MINUTES_IN_HOUR * Number(time.slice(0, 2)) + Number(time.slice(3));
    const [before, after] = [offsetAt(midnight - MINUTES_IN_DAY), offsetAt(midnight + 2 * MINUTES_IN_DAY)];
    const hasChanged = before !== after && offsetAt(shown - before) === after && offsetAt(shown - after) === after;
    return shown - (hasChanged ? after : before);
  };
  known.set(period, instants);
  return instants;
}

/** The minute at which a day begins. */
export function midnightOf(period: Period, day: number): number {
  return instantsOf(period)(day, MIDNIGHT);
}
