// The one description of a roster's tables. The CSV headers, the JSON keys and the published schema all come from it.
import type { Column, RawRow } from '@nint/tables';
import { type RosterSettings, type RosterTables, RULE_NAMES } from './definition';

export type TableName = keyof RosterTables;
export type ColumnOf<Table extends TableName> = keyof NonNullable<RosterTables[Table]>[number] & string;

/** A roster as it was written, in any of its forms. */
export interface RawRoster {
  /** Stands in where the settings give none. */
  readonly name: string;
  readonly settings: RawRow;
  readonly tables: { readonly [Table in TableName]?: readonly RawRow[] };
}

export const DEFAULTS = { underWeight: 100, overWeight: 1, changeWeight: 20, timeZone: 'UTC' } as const;

export const SETTINGS = {
  formatVersion: { type: 'count', description: 'The version of this format, which is 1.' },
  name: { type: 'text', description: 'A title for reports and calendars.' },
  start: {
    type: 'date',
    description: 'The first day. Without it, days have only numbers, and day 0 is a Monday.',
    aliases: ['startdate'],
  },
  end: { type: 'date', description: 'The last day. Give this or days.', aliases: ['enddate'] },
  days: { type: 'count', description: 'The length of the period.' },
  timeZone: { type: 'text', description: `An IANA name such as Europe/London; by default ${DEFAULTS.timeZone}.` },
  dateOrder: { type: ['dmy', 'mdy'], description: 'Settles a date such as 03/04/2027.' },
  frozenBefore: { type: 'day', description: 'Before this day, the published roster does not move.' },
  changeWeight: {
    type: 'number',
    description: `The cost of each day of an employee that differs from the published roster; by default ${DEFAULTS.changeWeight}.`,
  },
} as const satisfies Record<keyof RosterSettings, Column>;

const employee: Column = { type: 'text', required: true, description: "An employee's id.", aliases: ['employeeid'] };
const weight: Column = {
  type: 'number',
  description: 'The cost of each breach. Without it, the rule is hard.',
  aliases: ['cost', 'penalty'],
};
const someShifts: Column = { type: 'names', description: 'Shift ids; by default every shift.', aliases: ['shifts'] };
const days: Column = {
  type: 'days',
  description: 'Dates, day numbers, weekdays such as Mon, "weekdays" or "weekend"; by default every day.',
  aliases: ['days', 'date', 'dates'],
};
const assignment = {
  employee,
  day: { type: 'day', required: true, description: 'A date or a day number.', aliases: ['date'] },
  shift: { type: 'text', description: "A shift's id; none for a day off." },
} as const satisfies Record<string, Column>;

export const TABLES: { readonly [Table in TableName]-?: Readonly<Record<ColumnOf<Table>, Column>> } = {
  skills: { id: { type: 'text', required: true, description: "The skill's name.", aliases: ['skill'] } },
  shifts: {
    id: {
      type: 'text',
      required: true,
      description: 'A short code, shown in the grid.',
      aliases: ['shift', 'shiftid', 'code'],
    },
    name: { type: 'text', description: 'By default the id.' },
    start: { type: 'time', description: 'The clock time at which it starts.', aliases: ['starttime'] },
    end: {
      type: 'time',
      description: 'The clock time at which it ends: on the next day, unless it is after start.',
      aliases: ['endtime'],
    },
    breakMinutes: { type: 'count', description: 'Unpaid minutes between start and end.', aliases: ['break'] },
    minutes: { type: 'count', description: 'Paid minutes; by default the time that passes, less the break.' },
    night: { type: 'flag', description: 'Whether it counts as a night; by default, if it runs past midnight.' },
    skill: { type: 'text', description: 'A skill that everyone on the shift must have.' },
    notFollowedBy: { type: 'names', description: 'Shifts that nobody may work on the next day.' },
  },
  employees: {
    id: {
      type: 'text',
      required: true,
      description: 'What the other tables call them.',
      aliases: ['employee', 'employeeid'],
    },
    name: { type: 'text', description: 'By default the id.' },
    skills: { type: 'names', description: 'Their skills.', aliases: ['skill'] },
    groups: {
      type: 'names',
      description: 'Names, such as a contract, under which rules apply to them.',
      aliases: ['group'],
    },
    share: { type: 'number', description: 'The part of a full load that is fair for them; by default 1.' },
  },
  cover: {
    day: days,
    shift: { type: 'text', required: true, description: "A shift's id." },
    skill: { type: 'text', description: 'Counts only those who have this skill.' },
    least: { type: 'count', description: 'The fewest people allowed.', aliases: ['min', 'minimum'] },
    wanted: { type: 'count', description: 'The number to aim for.', aliases: ['needed', 'demand'] },
    most: { type: 'count', description: 'The most people allowed.', aliases: ['max', 'maximum', 'greatest'] },
    underWeight: {
      type: 'number',
      description: `The cost of each one short of wanted; by default ${DEFAULTS.underWeight}.`,
    },
    overWeight: {
      type: 'number',
      description: `The cost of each one over wanted; by default ${DEFAULTS.overWeight}, and 0 for a skill.`,
    },
    limitWeight: {
      type: 'number',
      description: 'The cost of each one outside least and most. Without it, they are hard.',
    },
  },
  rules: {
    rule: { type: RULE_NAMES, required: true, description: 'The kind of rule.' },
    who: {
      type: 'names',
      description: 'Employee ids and groups; by default everyone.',
      aliases: ['employee', 'group'],
    },
    shift: { ...someShifts, description: 'For minShifts, maxShifts and forbiddenSuccession: the shifts meant.' },
    next: { type: 'names', description: 'For forbiddenSuccession: the shifts that may not follow; by default all.' },
    limit: { type: 'number', description: 'In shifts, hours, days or weekends, as the rule says.' },
    weight,
  },
  leave: {
    employee,
    from: {
      type: 'day',
      required: true,
      description: 'The first day.',
      aliases: ['day', 'date', 'start', 'startdate'],
    },
    to: { type: 'day', description: 'The last day; by default the first.', aliases: ['end', 'enddate', 'until'] },
    reason: { type: 'text', description: 'Shown in explanations.' },
    creditHours: { type: 'number', description: 'Hours for each day that count towards least and fair hours.' },
    weight,
  },
  availability: { employee, day: days, shift: someShifts, weight },
  requests: {
    employee,
    day: { ...days, required: true, description: 'Dates, day numbers or weekdays.' },
    shift: someShifts,
    wish: { type: ['on', 'off'], required: true, description: 'To work one of the shifts, or none of them.' },
    weight,
  },
  history: assignment,
  published: assignment,
  pinned: assignment,
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];
