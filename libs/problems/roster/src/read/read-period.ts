import { currentLimits, pastLimit } from '@nint/model';
import { provenDateOrder, type Row } from '@nint/tables';
import { dateIn, DayReader, daysBetween } from './days';
import type { RosterSettings } from './definition';
import { type RawRoster, SETTINGS } from './tables';

export type SettingsRow = Row<keyof RosterSettings>;

const DATE_COLUMNS = ['start', 'end', 'frozenBefore', 'day', 'from', 'to'];

function* dateTexts({ settings, tables }: RawRoster): Generator<string> {
  for (const rows of [[settings], ...Object.values(tables)]) {
    for (const { cells } of rows) {
      for (const column of DATE_COLUMNS) if (typeof cells[column] === 'string') yield* cells[column].split('|');
    }
  }
}

/** Null where the period is not known, so that no day can be judged. */
export function readPeriod(settings: SettingsRow, raw: RawRoster): DayReader | null {
  const order =
    settings.word('dateOrder', SETTINGS.dateOrder.type) ??
    (settings.has('start') ? provenDateOrder(dateTexts(raw)) : null);
  const dateAt = (column: 'start' | 'end', near: string | null): string | null =>
    settings.read(column, 'a date such as 2027-03-15', (text) => dateIn(settings, column, text, order, near));
  const start = dateAt('start', null);
  const end = dateAt('end', start);
  const given = settings.number('days');
  if ((settings.has('start') && !start) || (settings.has('end') && !end) || (settings.has('days') && given === null))
    return null;
  if (end && !start) return settings.refuse('end', 'an end needs a start');
  const days = start && end ? daysBetween(start, end) + 1 : given;
  if (days === null) return settings.refuse('days', 'missing; give the number of days, or a start and an end');
  if (given !== null && given !== days)
    return settings.refuse('days', `the period from ${start} to ${end} has ${days} days, not ${given}`);
  if (days < 1)
    return settings.refuse(
      end ? 'end' : 'days',
      end ? 'the period ends before it starts' : 'expected at least one day',
    );
  if (days > currentLimits().horizon) throw pastLimit('horizon', settings.raw.place(end ? 'end' : 'days'), days);
  return new DayReader({ start, days }, order);
}
