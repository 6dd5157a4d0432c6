import { kept, range } from '@nint/numerics';
import type { Row } from '@nint/tables';
import { MINUTES_IN_DAY, MINUTES_IN_HOUR, type Occurrence, type Period, type Shift } from '../roster';
import { MILLISECONDS_IN_MINUTE } from '../wording';
import type { ColumnOf } from './tables';
import { zoneNamed } from '@nint/tables';

export type ShiftRow = Row<ColumnOf<'shifts'>>;

/** Gives clock times a day where the period has no dates. */
const SOME_MONDAY = '2001-01-01';
const MIDNIGHT = '00:00';
const LONGEST_PAID_MINUTES = 2880;

/** The minute in UTC at which the clocks show a time on a day. */
type Instants = (day: number, time: string) => number;

/** A time that the clocks skip moves forward with them, and one that they repeat is the first of the two. */
export function instantsOf({ start, timeZone }: Period): Instants {
  const zone = zoneNamed(timeZone);
  const first = Date.parse(start ?? SOME_MONDAY) / MILLISECONDS_IN_MINUTE;
  const offsets = new Map<number, number>();
  const offsetAt = (minute: number): number =>
    kept(offsets, minute, () => zone.offset(minute * MILLISECONDS_IN_MINUTE));
  return (day, time) => {
    const midnight = first + day * MINUTES_IN_DAY;
    const shown = midnight + MINUTES_IN_HOUR * Number(time.slice(0, 2)) + Number(time.slice(3));
    const [before, after] = [offsetAt(midnight - MINUTES_IN_DAY), offsetAt(midnight + 2 * MINUTES_IN_DAY)];
    const hasChanged = before !== after && offsetAt(shown - before) === after && offsetAt(shown - after) === after;
    return shown - (hasChanged ? after : before);
  };
}

export function readShift(id: string, row: ShiftRow, period: Period, instant: Instants): Shift {
  const [start, end] = [row.time('start'), row.time('end')];
  const [minutes, unpaid] = [row.number('minutes'), row.number('breakMinutes') ?? 0];
  if (row.has('start') !== row.has('end'))
    row.refuse(row.has('start') ? 'end' : 'start', 'missing; give both a start and an end');
  else if (!row.has('start') && !row.has('minutes'))
    row.refuse('minutes', 'missing; give a start and an end, or the minutes');
  if (row.has('minutes') && unpaid > 0) row.refuse('breakMinutes', 'give the paid minutes or the break, not both');
  if (minutes !== null && minutes > LONGEST_PAID_MINUTES)
    row.refuse('minutes', `a shift has at most ${LONGEST_PAID_MINUTES} minutes`);

  const isTimed = start !== null && end !== null;
  const untimed: Occurrence = { paidMinutes: minutes ?? 0, start: null, end: null };
  const occurrences = range(-period.historyDays, period.days).map((day): Occurrence => {
    if (!isTimed) return untimed;
    const times = { start: instant(day, start), end: instant(end > start ? day : day + 1, end) };
    return { ...times, paidMinutes: minutes ?? Math.max(0, times.end - times.start - unpaid) };
  });
  if (isTimed && unpaid > 0 && occurrences.every(({ paidMinutes }) => paidMinutes === 0))
    row.refuse('breakMinutes', 'the break is as long as the shift');
  return {
    id,
    name: row.text('name') ?? id,
    isNight: row.flag('night') ?? (isTimed && end <= start && end !== MIDNIGHT),
    clock: isTimed ? `${start}–${end}` : null,
    occurrences,
  };
}
