// The one description of a roster's tables. The CSV headers, the JSON keys and the published schema all come from it.
import { type Column, type RawTables, schemaOf, TableSet } from '@nint/tables';
import { type RosterSettings, type RosterTables, RULE_NAMES } from './definition';

export type TableName = keyof RosterTables;
export type ColumnOf<Table extends TableName> = keyof NonNullable<RosterTables[Table]>[number] & string;

/** A roster as it was written, in any of its forms. */
export type RawRoster = RawTables<TableName>;

export const DEFAULTS = {
  underWeight: 100,
  overWeight: 1,
  changeWeight: 20,
  openShiftWeight: 1000,
  timeZone: 'UTC',
} as const;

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
  shiftsPerDay: { type: 'count', description: 'The most shifts that someone may work on one day; by default 1.' },
  oneSkillAtATime: {
    type: 'flag',
    description: 'Whether someone on a shift fills one post, and so counts under one skill alone.',
  },
  protectLeave: {
    type: 'flag',
    description: 'Whether a shift is barred from running past midnight into a day of leave.',
  },
  closeUncovered: { type: 'flag', description: 'Whether a shift is closed on a day for which it has no row of cover.' },
  openShifts: {
    type: 'flag',
    description: 'Whether a least cover that cannot be met is listed as open, in place of no roster at all.',
  },
  openShiftWeight: {
    type: 'number',
    description: `The cost of each open shift; by default ${DEFAULTS.openShiftWeight}.`,
  },
  currency: { type: 'text', description: 'Shown after amounts of money, such as EUR.' },
} as const satisfies Record<keyof RosterSettings, Column>;

/** A column that came after the first release, when a sheet could already have a header of its own that is near it. */
function later(type: Column['type'], description: string, more: Partial<Column> = {}): Column {
  return { type, description, isExactOnly: true, ...more };
}

const who: Column = {
  type: 'names',
  description: 'Employee ids and groups; by default everyone.',
  aliases: ['employee', 'group'],
};
const employee: Column = { type: 'text', required: true, description: "An employee's id.", aliases: ['employeeid'] };
const weight: Column = {
  type: 'number',
  description: 'The cost of each breach. Without it, the rule is hard.',
  aliases: ['cost', 'penalty'],
};
const someShifts: Column = { type: 'names', description: 'Shift ids; by default every shift.', aliases: ['shifts'] };
const days: Column = {
  type: 'days',
  description: 'Dates, day numbers, weekdays such as Mon, "weekdays", "weekend" or "holidays"; by default every day.',
  aliases: ['days', 'date', 'dates'],
};
const assignment = {
  employee,
  day: { type: 'day', required: true, description: 'A date or a day number.', aliases: ['date'] },
  shift: { type: 'text', description: "A shift's id; none for a day off. Two shifts are written E+L." },
  skill: later('text', 'Under oneSkillAtATime, the skill of the post.'),
  site: later('text', 'Where the shift is worked.'),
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
    breakMinutes: {
      type: 'count',
      description: 'Unpaid minutes between start and end.',
      aliases: ['break'],
      unit: 'minutes',
    },
    minutes: {
      type: 'count',
      description: 'Paid minutes; by default the time that passes, less the break.',
      unit: 'minutes',
    },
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
    grade: later('text', 'Shown in the report.', { aliases: ['band'] }),
    contractHours: later('number', 'Their hours a week by contract, which the report sets beside those worked.', {
      unit: 'hours',
    }),
    hourlyRate: later('number', 'Their pay for an hour.', { aliases: ['wage'] }),
    sites: later('names', 'The sites at which they may work; by default all.', { aliases: ['site'] }),
  },
  cover: {
    day: days,
    shift: { type: 'text', description: "A shift's id, or several that are counted together, as in E|L." },
    from: later('time', 'With to, a time of day at which the people are needed, on whichever shifts.'),
    to: later('time', 'The end of that time: on the next day, unless it is after from.'),
    site: later('text', 'Counts only those who work at this site.'),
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
    who,
    shift: { ...someShifts, description: 'The shifts that the rule is about; by default all.' },
    next: { type: 'names', description: 'For forbiddenSuccession and minRestHours: the later shifts; by default all.' },
    limit: { type: 'number', description: 'In shifts, hours, days, weekends or money, as the rule says.' },
    weight,
    day: { ...days, isExactOnly: true, aliases: [] },
    window: later(
      'count',
      'Makes the limit hold in every run of so many days, or for maxWeekends of so many weekends.',
    ),
    pattern: later(
      'text',
      'A word for each day, as in "N N off off". A word is a shift, E|L, work, off or any; N*3 repeats it.',
    ),
    cycleStart: later('day', 'For rotation: a day on which the cycle begins; by default the first of the period.'),
    stagger: later('count', "For rotation: the days by which each further person's cycle is later."),
    with: later('names', 'For together: the employees and groups of whom one must be there too.'),
    site: later('names', 'For onlySites: the sites.'),
    id: later('text', 'A name by which the table carried can refer to the row.'),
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
    creditHours: {
      type: 'number',
      description: 'Hours for each day that count towards least and fair hours.',
      unit: 'hours',
    },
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
  holidays: {
    day: {
      type: 'day',
      required: true,
      description: 'A public holiday. Other tables call these days "holidays".',
      aliases: ['date'],
    },
    name: { type: 'text', description: 'Shown in the report.', aliases: ['holiday'] },
  },
  premiums: {
    who,
    day: days,
    shift: someShifts,
    percent: { type: 'number', description: 'Extra pay for each hour, as a percentage of the hourly rate.' },
    perHour: { type: 'number', description: 'Extra pay for each hour, as an amount.' },
    perShift: { type: 'number', description: 'Extra pay for each shift.' },
    aboveHours: {
      type: 'number',
      description: 'Makes it overtime, which is paid only for the hours above these.',
      unit: 'hours',
    },
    per: {
      type: ['day', 'week', 'period'],
      description: 'Over what the hours of overtime are counted; by default the week.',
    },
  },
  carried: {
    employee,
    rule: { type: 'text', required: true, description: 'A rule of fairness: its name, or the id of its row.' },
    amount: {
      type: 'number',
      required: true,
      description: 'Their load from earlier periods, in what that rule counts.',
    },
  },
  history: assignment,
  published: assignment,
  pinned: assignment,
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];
export const ROSTER_TABLES = new TableSet<TableName>(SETTINGS, TABLES);

/** The JSON Schema of a roster, which `schemas/roster.schema.json` holds. */
export function rosterSchema(): Record<string, unknown> {
  return schemaOf(ROSTER_TABLES, 'A nint roster', ['shifts', 'employees']);
}
