import { quote } from '@nint/formats';
import { currentLimits, pastLimit } from '@nint/model';
import { provenDateOrder, type Row, unknownName } from '@nint/tables';
import { dateIn, DayReader, daysBetween } from './days';
import type { RosterSettings } from './definition';
import { DEFAULTS, type RawRoster, SETTINGS } from './tables';
import { zoneNamed } from '@nint/tables';

export type SettingsRow = Row<keyof RosterSettings>;

const DATE_COLUMNS = ['start', 'end', 'frozenBefore', 'day', 'from', 'to'];

function* dateTexts({ settings, tables }: RawRoster): Generator<string> {
  for (const rows of [[settings], ...Object.values(tables)]) {
    for (const { cells } of rows) {
      for (const column of DATE_COLUMNS) if (typeof cells[column] === 'string') yield* cells[column].split('|');
    }
  }
}

export function readTimeZone(settings: SettingsRow): string {
  const zone = settings.text('timeZone');
  if (zone === null) return DEFAULTS.timeZone;
  if (!zoneNamed(zone).isValid)
    settings.refuse('timeZone', unknownName('time zone', zone, Intl.supportedValuesOf('timeZone')));
  else if (!settings.has('start')) settings.refuse('timeZone', `the time zone ${quote(zone)} needs a start date`);
  else return zone;
  return DEFAULTS.timeZone;
}

/** Null where the period is not known, so that no day can be judged. */
export function readPeriod(settings: SettingsRow, raw: RawRoster): DayReader | null {
  const order =
    settings.word('dateOrder', SETTINGS.dateOrder.type) ??
    (settings.has('start') ? provenDateOrder(dateTexts(raw)) : null);
  const [start, end] = (['start', 'end'] as const).map((column) =>
    settings.read(column, 'a date such as 2027-03-15', (text) => dateIn(settings, column, text, order)),
  );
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
