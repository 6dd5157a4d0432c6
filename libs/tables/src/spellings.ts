// How people and spreadsheets write numbers, times and dates. Each function gives null for what it cannot read.

import { range } from '@nint/numerics';
import type { TimeUnit } from './table';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const GERMAN_MONTHS = 'januar februar märz april mai juni juli august september oktober november dezember'.split(' ');
/** From Monday, in English and in German. */
const WEEKDAYS = [
  'monday tuesday wednesday thursday friday saturday sunday'.split(' '),
  'montag dienstag mittwoch donnerstag freitag samstag sonntag'.split(' '),
];
const WEEKDAY_SETS: readonly (readonly [RegExp, readonly number[]])[] = [
  [/^(week ?days?|wochentags)$/, range(0, 5)],
  [/^(week ?ends?|wochenende)$/, [5, 6]],
];
const FLAGS: Partial<Record<string, boolean>> = {
  yes: true,
  y: true,
  true: true,
  x: true,
  1: true,
  no: false,
  n: false,
  false: false,
  0: false,
};
/** A spreadsheet may write a weekday before a date, and midnight after it. */
const AROUND_DATE =
  /^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|tu|di|we|mi|th|do|fr|sa|su|so)\.?,?\s+|[ T]0?0:00(:00(\.0+)?)?Z?$|\s12:00(:00)?\sAM$/gi;
const NUMERIC_DATE = /^(\d{1,2})([./-])\s?(\d{1,2})\2\s?(\d{4}|\d{2})$/;

/** A spreadsheet counts days from here, and shows that count where a date has lost its format. */
const SERIAL_EPOCH = Date.parse('1899-12-30');
const MILLISECONDS_IN_DAY = 86_400_000;

/** For the years from 1982 to 2119. */
export function isSerialDate(text: string): boolean {
  return /^[3-7]\d{4}$/.test(text);
}

export function flagFrom(text: string): boolean | null {
  return Object.hasOwn(FLAGS, text.toLowerCase()) ? (FLAGS[text.toLowerCase()] ?? null) : null;
}

/** The mark in "1,000" may be for thousands; and where decimals take a comma, the one in "1.000". */
export function isAmbiguousNumber(text: string, hasDecimalComma = false): boolean {
  return /^[+-]?[1-9]\d{0,2}([,.])\d{3}$/.exec(text)?.[1] === (hasDecimalComma ? '.' : ',');
}

/** From "1.5", "1,5", "1 500", "60%" or "£12.50". */
export function numberFrom(text: string): number | null {
  const plain = text
    .replace(/^\p{Sc} ?| ?\p{Sc}$/u, '')
    .replace('\u2212', '-')
    .replace(',', '.')
    .replace(/(?<=\d)[ '](?=\d{3}\b)/g, '');
  const [, digits, percent] = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(%)?$/i.exec(plain) ?? [];
  return digits ? Number(digits) / (percent ? 100 : 1) : null;
}

/** In hours or in minutes, from "37:30", "0:30:00", "7h30", "7.5 h" or "30 min". */
export function durationFrom(text: string, unit: TimeUnit): number | null {
  const clock = /^(\d+)(?::| ?h ?)([0-5]\d)(?::00| ?m(?:in)?)?$/i.exec(text);
  const [, amount = '', word = ''] = /^([\d.,]+) ?(h|hrs?|hours?|std|m|mins?|minutes?)\.?$/i.exec(text) ?? [];
  const count = clock ? 60 * Number(clock[1]) + Number(clock[2]) : numberFrom(amount);
  if (count === null) return null;
  const minutes = clock || /^m/i.test(word) ? count : 60 * count;
  return unit === 'hours' ? minutes / 60 : minutes;
}

/**
 * "07:00", from "7:00", "07:00:00", "7.00", "7h00", "0700", "7 am" or "07:00 Uhr". Midnight at the end of a day is
 * "00:00" too. A spreadsheet saves 7.30 as 7.3, which is read so; but 7.5 may well be half past, and is not read.
 */
export function timeFrom(text: string): string | null {
  const bare = text.replace(/ ?(uhr|hrs?|h)\.?$/i, '').replace(/(?<=^\d{1,2})[.,]([1-4])$/, '.$10');
  const match = /^(\d{1,2})(?:[:.,h]?(\d{2})(?::00)?)?\s*(?:([ap])\.?m\.?)?$/i.exec(bare);
  if (!match) return null;
  const [hour, minute, half] = [Number(match[1]), match[2] ?? '00', match[3]?.toLowerCase()];
  const isValid = half ? hour >= 1 && hour <= 12 : hour < 24 || (hour === 24 && minute === '00');
  if (!isValid || Number(minute) > 59) return null;
  return `${String(half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour % 24).padStart(2, '0')}:${minute}`;
}

function isoDate(year: string, month: string | number, day: string): string | null {
  const two = (part: string | number): string => String(part).padStart(2, '0');
  const date = `${year.length === 2 ? `20${year}` : year}-${two(month)}-${two(day)}`;
  const time = Date.parse(date);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(date) ? date : null;
}

function monthFrom(name: string): number {
  return placeAmong([MONTHS, GERMAN_MONTHS], name.toLowerCase()) + 1;
}

/** The place of the first word that begins so, in the first list that has one; else −1. */
function placeAmong(lists: readonly (readonly string[])[], beginning: string): number {
  return lists.map((words) => words.findIndex((word) => word.startsWith(beginning))).find((k) => k >= 0) ?? -1;
}

/** Weekdays from 0 for Monday, from "Tues", "Mondays", "weekend", "Mo-Fr" or "Monday to Wednesday". */
export function weekdaysFrom(text: string): readonly number[] | null {
  const word = text.toLowerCase();
  const set = WEEKDAY_SETS.find(([spelling]) => spelling.test(word));
  if (set) return set[1];
  const ends = word
    .split(/\s*(?:[-–—]|\.\.)\s*|\s+(?:to|through|until|bis)\s+/)
    .map((part) => part.replace(/(?<=day|tag)s$|\.$/, ''))
    .map((part) => (part.length >= 2 ? placeAmong(WEEKDAYS, part) : -1));
  if (ends.length > 2 || ends.includes(-1)) return null;
  const [first, last = first] = ends;
  return range(first, last + 1 + (last < first ? 7 : 0)).map((weekday) => weekday % 7);
}

/** A date that lacks its year, such as "24-Mar" or "27.10.", written out with one; else null. */
function withYear(text: string, year: number): string | null {
  const numeric = /^(\d{1,2})(?:(\/)(\d{1,2})|\.\s?(\d{1,2}(?=\.)|\d{2})\.?)$/.exec(text);
  if (numeric) return [numeric[1], numeric[3] ?? numeric[4], year].join(numeric[2] ?? '.');
  if (/^\d{1,2}(?:st|nd|rd|th|\.)?[ -]\p{L}{3,9}\.?$/iu.test(text)) return `${text} ${year}`;
  return /^[a-z]{3,9}\.?[ -]\d{1,2}(?:st|nd|rd|th)?$/i.test(text) ? `${text.replace('-', ' ')} ${year}` : null;
}

/** Each reading of a date without a year, in the year that brings it nearest to an ISO date. */
function datesNear(text: string, order: DateOrder | null, near: string): string[] {
  const distance = (date: string): number => Math.abs(Date.parse(date) - Date.parse(near));
  const readings = [-1, 0, 1]
    .flatMap((years) => datesFrom(withYear(text, Number(near.slice(0, 4)) + years) ?? '', order))
    .sort((a, b) => distance(a) - distance(b));
  return readings.filter((date, k) => readings.findIndex((other) => other.endsWith(date.slice(4))) === k);
}

/**
 * The ISO dates that a text may mean: none, one, or two where the order of day and month is open. A date
 * without a year is read only if `near` is given.
 */
export function datesFrom(written: string, order: DateOrder | null, near: string | null = null): string[] {
  const text = written.replace(AROUND_DATE, '');
  if (near !== null && withYear(text, 0) !== null) return datesNear(text, order, near);
  const readings: (string | null)[] = [];
  let match: RegExpExecArray | null;
  if (isSerialDate(text)) {
    readings.push(new Date(SERIAL_EPOCH + Number(text) * MILLISECONDS_IN_DAY).toISOString().slice(0, 10));
  } else if ((match = /^(\d{4})[./-](\d{1,2})[./-](\d{1,2})$/.exec(text))) {
    readings.push(isoDate(match[1], match[2], match[3]));
  } else if ((match = NUMERIC_DATE.exec(text))) {
    const [, first, separator, second, year] = match;
    if (order !== 'mdy') readings.push(isoDate(year, second, first));
    if (order === 'mdy' || (order === null && separator !== '.')) readings.push(isoDate(year, first, second));
  } else if ((match = /^(\d{1,2})(?:st|nd|rd|th|\.)?[ -](\p{L}{3,9})\.?,?[ -](\d{4}|\d{2})$/iu.exec(text))) {
    readings.push(isoDate(match[3], monthFrom(match[2]), match[1]));
  } else if ((match = /^([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})$/i.exec(text))) {
    readings.push(isoDate(match[3], monthFrom(match[1]), match[2]));
  }
  return [...new Set(readings)].filter((date) => date !== null);
}

/** The order that some dates prove, such as 15/03/2027, where none proves the other. */
export function provenDateOrder(texts: Iterable<string>): DateOrder | null {
  const proven = new Set<DateOrder>();
  for (const text of texts) {
    const bare = text.replace(AROUND_DATE, '');
    const match = NUMERIC_DATE.exec(withYear(bare, 2000) ?? bare);
    if (match && Number(match[1]) > MONTHS.length) proven.add('dmy');
    if (match && Number(match[3]) > MONTHS.length) proven.add('mdy');
  }
  return proven.size === 1 ? [...proven][0] : null;
}
