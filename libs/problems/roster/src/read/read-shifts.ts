import { range } from '@nint/numerics';
import type { Row } from '@nint/tables';
import type { Occurrence, Period, Shift } from '../roster';
import { instantsOf, MIDNIGHT } from '../time';
import type { ColumnOf } from './tables';

export type ShiftRow = Row<ColumnOf<'shifts'>>;

const LONGEST_PAID_MINUTES = 2880;

export function readShift(id: string, row: ShiftRow, period: Period): Shift {
  const instant = instantsOf(period);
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
