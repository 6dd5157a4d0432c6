// The one description of a shop's tables. The CSV headers, the JSON keys and the published schema all come from it.
import { type Column, type RawTables, type Row, schemaOf, TableSet } from '@nint/tables';
import type { ShopSettings, ShopTables, SlotDefinition, WorkDefinition } from './definition';

export type TableName = keyof ShopTables;
type ColumnOf<Table extends TableName> = keyof NonNullable<ShopTables[Table]>[number] & string;
export type RowOf<Table extends TableName> = Row<ColumnOf<Table>>;
export type RawShop = RawTables<TableName>;

const column = (type: Column['type'], description: string, ...aliases: string[]): Column => ({
  type,
  description,
  aliases,
});
const required = (one: Column): Column => ({ ...one, required: true });
const name = column('text', 'A longer name, for reports.', 'description');
const minLag = column(
  'measure',
  'The least time from the end of a predecessor to the start; by default 0.',
  'lag',
  'wait',
);
const maxLag = column('measure', 'The greatest such time; by default there is no limit.', 'within');
const family = column('text', 'The setup family.', 'setupfamily');

export const SETTINGS: Record<keyof ShopSettings, Column> = {
  formatVersion: column('count', 'The version of this format, which is 1.'),
  name: column('text', 'A title for reports and calendars.'),
  start: column(
    'text',
    'The date, or date and time, at which the plan begins. Without it, times are plain numbers.',
    'startdate',
  ),
  end: column(
    'measure',
    'Every task must end by then. By default it is far enough away not to matter.',
    'enddate',
    'horizon',
  ),
  timeZone: column('text', 'An IANA name such as Europe/London; by default UTC.'),
  dateOrder: column(['dmy', 'mdy'], 'Settles a date such as 03/04/2027.'),
  timeUnit: column(
    ['minutes', 'hours', 'days'],
    'What a bare number of time counts, in cells and weights; by default minutes in a plan with dates.',
    'unit',
  ),
  pauses: column('flag', 'Whether tasks pause over breaks, unless they say otherwise; by default yes.'),
  frozenBefore: column(
    'measure',
    'Published tasks that began before this moment stay, and nothing else starts before it.',
  ),
  makespanWeight: column(
    'number',
    'The cost of each unit of time until the last task ends; by default 1 if no job has a due date.',
  ),
  tardinessWeight: column(
    'number',
    'The cost of each unit of time by which a job is late, times its priority; by default 1.',
  ),
  lateJobWeight: column('number', 'The cost of each late job, times its priority; by default 0.'),
  flowTimeWeight: column(
    'number',
    "The cost of each unit of time from a job's release to its end, times its priority; by default 0.",
  ),
  setupWeight: column('number', 'The cost of each unit of setup time; by default 0.'),
  modeCostWeight: column('number', 'The factor on the costs of modes; by default 1.'),
  changeWeight: column('number', 'The cost of each published task that gets another start or mode; by default 1.'),
};

const work: Record<keyof WorkDefinition, Column> = {
  duration: column('measure', 'The working time.', 'time', 'runtime', 'processingtime'),
  machine: column(
    'names',
    'Resources or groups, of which it takes one.',
    'machines',
    'resource',
    'workcentre',
    'workcenter',
  ),
  worker: column('names', 'Further resources or groups, of which it also takes one.', 'workers', 'operator'),
  needs: column('names', 'Resources that it takes all of, such as "Fitters:2".', 'crew', 'requires'),
  spends: column('names', 'What it uses up of budgets, such as "Steel:40".'),
  cost: column('number', 'What it costs to run in this way.'),
};

const slot: Record<keyof SlotDefinition, Column> = {
  task: required(column('text', "A task's id.", 'id')),
  start: column('measure', 'When it starts.'),
  resources: column('names', 'Resources that tell its mode.', 'machine', 'resource'),
  mode: column('count', 'The place of its mode, from 0, for where the resources do not tell.'),
};

export const TABLES: { readonly [Table in TableName]-?: Readonly<Record<ColumnOf<Table>, Column>> } = {
  jobs: {
    id: required(column('text', 'What the other tables call it.', 'job', 'order')),
    name,
    release: column('measure', 'No task of it starts before this.', 'releasedate'),
    due: column('measure', 'It is late if it ends after this.', 'duedate'),
    deadline: column('measure', 'It must end by this.'),
    priority: column('number', 'The factor on its costs; by default 1.', 'weight'),
    family,
    like: column('text', 'Another job, whose tasks it has too.'),
  },
  tasks: {
    id: column('text', 'What the other tables call it; by default its job and its step, as in A.10.', 'task'),
    job: column('text', "A job's id. Without it, the task belongs to a job that is named after the plan.", 'order'),
    step: column('count', 'It follows the tasks of its job that have the next lower step.', 'operation', 'sequence'),
    name,
    ...work,
    family,
    pauses: column('flag', 'Whether it pauses over a break. If not, it may not span one.'),
    after: column('names', 'Further tasks that it follows.', 'predecessors', 'predecessor'),
    minLag,
    maxLag,
  },
  modes: { task: slot.task, ...work },
  precedences: {
    before: required(column('text', 'The task that comes first.', 'from', 'predecessor')),
    after: required(column('text', 'The task that follows it.', 'to', 'successor')),
    minLag,
    maxLag,
  },
  resources: {
    id: required(column('text', 'What the other tables call it.', 'resource', 'machine')),
    name,
    capacity: column('count', 'How many units it has; by default 1.'),
    groups: column('names', 'Names that stand for it together with others.', 'group'),
    calendar: column('text', 'Its working hours; by default it is always open.'),
    initialFamily: column('text', 'The family that it is set up for at the start.'),
  },
  budgets: {
    id: required(column('text', 'What the other tables call it.', 'budget')),
    limit: required(column('count', 'How much may be spent in all.')),
  },
  calendars: {
    calendar: required(column('text', 'The calendar that has this shift.', 'id')),
    days: column('names', 'Weekdays such as Mon-Fri, or dates; by default every day.', 'day', 'date'),
    start: column('time', 'The clock time at which the shift starts; by default midnight.', 'from'),
    end: column('time', 'The clock time at which it ends: on the next day, unless it is after start.', 'to'),
  },
  closures: {
    resource: column('names', 'Resources, groups or calendars; by default every resource.', 'resources', 'machine'),
    from: required(column('measure', 'When it begins.', 'start', 'date')),
    to: column('measure', 'When it ends; by default at the end of its first day.', 'end', 'until'),
    reason: column('text', 'Shown in explanations.'),
  },
  setups: {
    resource: column(
      'names',
      'Resources or groups; by default every resource of capacity 1 that a task names as a machine.',
      'resources',
      'machine',
    ),
    from: column('names', 'The families before; by default every other one.'),
    to: column('names', 'The families after; by default every other one.'),
    time: required(column('measure', 'The working time that the change takes.', 'duration', 'setup')),
  },
  published: { ...slot, start: required(slot.start) },
  pinned: slot,
};

export const SHOP_TABLES = new TableSet<TableName>(SETTINGS, TABLES);

/** The JSON Schema that `schemas/shop.schema.json` holds. */
export function shopSchema(): Record<string, unknown> {
  return schemaOf(SHOP_TABLES, 'A nint shop', ['tasks']);
}
