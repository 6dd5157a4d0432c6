import type { Row } from '@nint/tables';
import { MINUTES_IN_HOUR, type Premium } from '../roster';
import { ANY_DAY } from './days';
import { type Audience, audienceOf } from './read-employees';
import type { Names } from './reading';
import type { ColumnOf } from './tables';

type PremiumRow = Row<ColumnOf<'premiums'>>;

/** "25%" and 25 are the same. A workbook holds the first as 0.25, which is too small to be meant as a percentage. */
function shareOf(row: PremiumRow): number {
  const value = row.number('percent') ?? 0;
  const isMarked = String(row.raw.cells.percent).includes('%');
  if (!isMarked && value > 0 && value <= 1)
    row.refuse(
      'percent',
      `${value} could be ${value}% or ${100 * value}%; write the percentage with its sign, as text`,
    );
  if (isMarked) row.values.percent = value > 0.01 ? Number((100 * value).toPrecision(12)) : row.raw.cells.percent;
  return isMarked ? value : value / 100;
}

export function readPremium(row: PremiumRow, names: Names, audiences: ReadonlyMap<string, Audience>): Premium {
  const employees = row.has('who') ? [...audienceOf(row, 'who', names, audiences).keys()] : null;
  const days = row.has('day') ? [...names.days.days(row, 'day', ANY_DAY).keys()] : null;
  const shifts = row.allNamed('shift', 'shift', names.shifts);
  const [share, perHour, perShift] = [shareOf(row), row.number('perHour') ?? 0, row.number('perShift') ?? 0];
  const [hours, per] = [row.number('aboveHours'), row.word('per', ['day', 'week', 'period']) ?? 'week'];
  if (!row.has('percent') && !row.has('perHour') && !row.has('perShift'))
    row.refuse('percent', 'missing; give percent, perHour or perShift');
  if (row.has('per') && !row.has('aboveHours')) row.refuse('aboveHours', 'missing; per is for overtime');
  for (const column of ['day', 'perShift'] as const)
    if (hours !== null && row.has(column)) row.refuse(column, `overtime takes no ${column}`);
  const overtime =
    hours === null ? null : { minutes: Math.round(hours * MINUTES_IN_HOUR), timeframe: per === 'day' ? 1 : per };
  return { employees, days, shifts, share, perHour, perShift, overtime };
}
