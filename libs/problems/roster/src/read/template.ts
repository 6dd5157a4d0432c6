// The workbook that `nint init roster` writes: a small roster that solves as it is, with a note above each column.
import { type Column, writeWorkbook, type WrittenCell, type WrittenSheet } from '@nint/tables';
import { DAYS_IN_WEEK } from '../roster';
import { dateOf } from '../wording';
import { daysBetween } from './days';
import type { RosterSettings, RosterTables } from './definition';
import { SETTINGS, TABLE_NAMES, type TableName, TABLES } from './tables';

const HEADER = { bold: true, fill: 'DDE6F2' };
const NOTE = { colour: '566070', wrap: true };
const SOME_MONDAY = '2001-01-01';
const WEEKS = 2;

const HOW_TO_USE = [
  'Each sheet is one table of the roster. The grey row says what each column means, and the rows below the header are samples.',
  'Replace the samples with your own. Only settings, shifts and employees are needed: you can empty or delete any other sheet, and any column that you do not use.',
  'A rule, a request or a day of leave without a weight is hard. With a weight, it may be broken at that cost.',
  'Then run: nint solve roster.xlsx --report roster.html --output published.xlsx',
  'To replan a published roster, run: nint replan roster.xlsx published.xlsx --sick ID:DATE --frozen-before DATE',
];

/** There is no sample of `published`, since one would start a replan. */
function samplesFrom(start: string): Required<Omit<RosterTables, 'published'>> {
  const on = (day: number): string => dateOf({ start }, day) as string;
  const people = ['Ada', 'Ben', 'Cleo', 'Dev', 'Elin'];
  return {
    skills: [{ id: 'senior' }],
    shifts: [
      { id: 'E', name: 'Early', start: '07:00', end: '15:00', breakMinutes: 30 },
      { id: 'L', name: 'Late', start: '14:00', end: '22:00', breakMinutes: 30 },
    ],
    employees: people.map((name, k) => ({
      id: name.toLowerCase(),
      name: `${name} Sample`,
      ...(k < 2 ? { skills: 'senior', grade: 'Senior', hourlyRate: 18 } : { grade: 'Assistant', hourlyRate: 14 }),
      ...(k < 4
        ? { groups: 'full time', share: 1, contractHours: 37.5 }
        : { groups: 'part time', share: 0.6, contractHours: 22.5 }),
    })),
    cover: [
      { shift: 'E', least: 1, wanted: 2 },
      { day: 'weekend|holidays', shift: 'E', least: 1, wanted: 1 },
      { shift: 'L', least: 1, wanted: 1 },
      { day: 'weekdays', shift: 'E', skill: 'senior', wanted: 1 },
    ],
    rules: [
      { rule: 'minRestHours', limit: 11 },
      { rule: 'maxConsecutiveDays', limit: 5 },
      { rule: 'maxWeeklyHours', who: 'full time', limit: 37.5 },
      { rule: 'maxWeeklyHours', who: 'part time', limit: 22.5 },
      { rule: 'completeWeekends', weight: 5 },
      { rule: 'fairWeekends', limit: 1, weight: 10 },
    ],
    leave: [{ employee: 'cleo', from: on(2), to: on(3), reason: 'annual leave', creditHours: 7.5 }],
    availability: [{ employee: 'elin', day: 'Wed-Sun' }],
    requests: [{ employee: 'dev', day: on(4), wish: 'off', weight: 10 }],
    holidays: [{ day: on(7), name: 'Sample holiday' }],
    premiums: [{ day: 'weekend|holidays', percent: 25 }],
    carried: [{ employee: 'ada', rule: 'fairWeekends', amount: 1 }],
    history: [{ employee: 'ben', day: on(-1), shift: 'L' }],
    pinned: [{ employee: 'ada', day: on(0), shift: 'E' }],
  };
}

function noteOf({ description, required }: Column): WrittenCell {
  return { value: required ? `${description} Required.` : description, style: NOTE };
}

function tableSheet(table: TableName, samples: readonly object[]): WrittenSheet {
  const columns: [string, Column][] = Object.entries(TABLES[table]);
  const words = columns.map(([, { type }]) => (type === 'flag' ? ['yes', 'no'] : type));
  return {
    name: table,
    rows: [
      columns.map(([, column]) => noteOf(column)),
      columns.map(([key]) => ({ value: key, style: HEADER })),
      ...samples.map((sample) => columns.map(([key]) => Reflect.get(sample, key) as string | number | undefined)),
    ],
    frozen: { rows: 2, columns: 0 },
    choices: new Map(words.flatMap((list, k) => (typeof list === 'string' ? [] : [[k, list] as const]))),
  };
}

/** The bytes of an .xlsx file, for the two weeks from the Monday after `today`, in this machine's time zone. */
export function rosterTemplate(today = new Date()): Uint8Array {
  const weeksSince = Math.floor(daysBetween(SOME_MONDAY, today.toISOString().slice(0, 10)) / DAYS_IN_WEEK);
  const start = dateOf({ start: SOME_MONDAY }, DAYS_IN_WEEK * (weeksSince + 1)) as string;
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const settings: RosterSettings = {
    formatVersion: 1,
    name: 'My team',
    start,
    days: WEEKS * DAYS_IN_WEEK,
    timeZone: timeZone?.includes('/') ? timeZone : 'UTC',
  };
  const samples = samplesFrom(start);
  return writeWorkbook([
    { name: 'How to use', rows: HOW_TO_USE.map((line) => [line]) },
    {
      name: 'settings',
      rows: [
        ['setting', 'value', 'note'].map((value) => ({ value, style: HEADER })),
        ...Object.entries(SETTINGS).map(([key, { description }]) => [
          key,
          settings[key as keyof RosterSettings] as string | number | undefined,
          { value: description, style: { colour: NOTE.colour } },
        ]),
      ],
    },
    ...TABLE_NAMES.flatMap((table) => (table === 'published' ? [] : [tableSheet(table, samples[table])])),
  ]);
}
