// How people and spreadsheets write numbers, times and dates. Each function gives null for what it cannot read.

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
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
const AROUND_DATE = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|[ T]0?0:00(:00(\.0+)?)?Z?$|\s12:00(:00)?\sAM$/gi;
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

/** From "1.5", "1,5", "1 500" or "60%". */
export function numberFrom(text: string): number | null {
  const plain = text
    .replace('\u2212', '-')
    .replace(',', '.')
    .replace(/(?<=\d)[ '](?=\d{3}\b)/g, '');
  const [, digits, percent] = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(%)?$/i.exec(plain) ?? [];
  return digits ? Number(digits) / (percent ? 100 : 1) : null;
}

/** "07:00", from "7:00", "07:00:00", "7.00", "7h00", "0700" or "7 am". Midnight at the end of a day is "00:00" too. */
export function timeFrom(text: string): string | null {
  const match = /^(\d{1,2})(?:[:.h]?(\d{2})(?::00)?)?\s*(?:([ap])\.?m\.?)?$/i.exec(text);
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
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** The ISO dates that a text may mean: none, one, or two where the order of day and month is open. */
export function datesFrom(written: string, order: DateOrder | null): string[] {
  const text = written.replace(AROUND_DATE, '');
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
  } else if ((match = /^(\d{1,2})(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d{2})$/i.exec(text))) {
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
    const match = NUMERIC_DATE.exec(text.replace(AROUND_DATE, ''));
    if (match && Number(match[1]) > MONTHS.length) proven.add('dmy');
    if (match && Number(match[3]) > MONTHS.length) proven.add('mdy');
  }
  return proven.size === 1 ? [...proven][0] : null;
}
