import { sumOver } from '@nint/numerics';
import { Row, type SheetNotes } from '@nint/tables';
import { MINUTES_IN_DAY } from '../dates';
import { NEVER, NONE, type Shop } from '../shop';
import { Timetable } from '../timetable';
import { timingOf } from '../timing';
import type { ShopDefinition } from './definition';
import { CalendarReader } from './read-calendars';
import { readResources } from './read-resources';
import { readTimeline, readWeights, type SettingsRow } from './read-settings';
import { readSetups } from './read-setups';
import { withSlots } from './read-slots';
import { readTasks } from './read-tasks';
import { Reading } from './reading';
import { type RawShop, SETTINGS } from './tables';
import { MAX_TICKS } from './times';

/** Shifts are laid out day by day, for at most so many days. */
const MAX_CALENDAR_DAYS = 20 * 366;
/** Shifts of several resources overlap in part, and a task that may not pause wastes the rest of a shift. */
const CALENDAR_MARGIN = { factor: 2, days: 28 };

/** Time enough to run the tasks one after another, from the last moment that the tables name. */
function ampleHorizon(
  { tasks, precedences, setups }: Pick<Shop, 'tasks' | 'precedences' | 'setups'>,
  latest: number,
  calendars: CalendarReader,
  ticksInDay: number,
): number {
  const setup = setups.reduce((most, table) => table.reduce((a, b) => Math.max(a, b), most), 0);
  const work = sumOver(tasks, ({ modes }) => modes.reduce((most, { duration }) => Math.max(most, duration), 0) + setup);
  const open =
    calendars.closures.reduce((last, { to }) => Math.max(last, to), latest) +
    sumOver(precedences, ({ minLag }) => minLag);
  if (!calendars.hasShifts) return open + work;
  return Math.min(
    MAX_CALENDAR_DAYS * ticksInDay,
    Math.ceil(open + CALENDAR_MARGIN.factor * calendars.stretch() * work + CALENDAR_MARGIN.days * ticksInDay),
  );
}

/** A task that is under way, may not pause and meets a breakdown is lost, and has to start again. */
function withRestarts(shop: Shop, warnings: string[]): Shop {
  if (shop.frozenBefore === 0 || shop.breaks.length === 0) return shop;
  const timing = timingOf(shop);
  const tasks = shop.tasks.map((task, t) => {
    if (!task.isFrozen || !task.published) return task;
    const [{ start }, option] = [task.published, timing.firstOption[t] + task.published.mode];
    if (timing.startFrom(option, start) === start || start + timing.duration[option] <= shop.frozenBefore) return task;
    warnings.push(`${task.id} has begun, but a break cuts it off, so it starts again.`);
    return { ...task, isFrozen: false };
  });
  return { ...shop, tasks };
}

/** A machine may be in the middle of a setup at the frozen moment: that for its next task in the running schedule. */
function withPreparedFamilies(shop: Shop): Shop {
  const running = shop.tasks.filter(({ published }) => published);
  if (shop.frozenBefore === 0 || running.length === 0 || shop.setups.length === 0) return shop;
  const [starts, modes] = (['start', 'mode'] as const).map((key) =>
    Int32Array.from(running, ({ published }) => published?.[key] ?? 0),
  );
  const { setups, timing } = new Timetable({ ...shop, tasks: running, frozenBefore: 0 }, { starts, modes });
  const resources = [...shop.resources];
  for (const { machine, previous, task, time } of setups) {
    const begins = timing.resourceCalendars[machine]?.before(starts[task], time) ?? starts[task] - time;
    if (!running[task].isFrozen && begins < shop.frozenBefore && (previous === NONE || running[previous].isFrozen))
      resources[machine] = { ...resources[machine], preparedFamily: running[task].family };
  }
  return { ...shop, resources };
}

/** Checks the tables, and throws all their faults at once. */
export function buildShop(raw: RawShop, { faults, warnings }: SheetNotes): { shop: Shop; definition: ShopDefinition } {
  const settings: SettingsRow = new Row(raw.settings, SETTINGS, faults);
  const times = readTimeline(settings, raw);
  const reading = new Reading(raw, faults, warnings, times);
  const name = settings.text('name') ?? raw.name;
  if (reading.table('tasks').length === 0) {
    settings.refuse(undefined, 'a shop needs the table "tasks", with at least one row');
    faults.throwIfAny();
  }
  const list = readResources(reading);
  const { jobs, tasks, precedences, machines } = readTasks(reading, list, {
    job: name,
    pauses: settings.flag('pauses') ?? true,
  });
  const { setups, setupsOf } = readSetups(reading, list, machines);
  const calendars = new CalendarReader(reading, list);
  const frozenBefore = Math.max(0, times.moment(settings, 'frozenBefore', 'start') ?? 0);
  const resources = list.resources.map((resource, r) => ({
    ...resource,
    calendar: NONE,
    setups: setupsOf[r],
    preparedFamily: NONE,
  }));
  const placed = withSlots(
    { tasks, resources, frozenBefore },
    { published: reading.table('published'), pinned: reading.table('pinned') },
    times,
  );
  const weights = readWeights(
    settings,
    times.unit,
    jobs.some(({ due }) => due < NEVER),
  );
  const ticksInDay = times.timeline.tick === 'day' ? 1 : MINUTES_IN_DAY;
  const horizon =
    times.moment(settings, 'end', 'end') ??
    ampleHorizon({ tasks, precedences, setups }, times.latest, calendars, ticksInDay);
  if (horizon < 0) settings.refuse('end', 'this is before the start of the plan');
  else if (horizon > 2 * MAX_TICKS)
    settings.refuse(
      'end',
      `the durations add up to ${horizon}, and the most is ${2 * MAX_TICKS}; use a larger unit, or give an end`,
    );
  else if (calendars.hasShifts && horizon > MAX_CALENDAR_DAYS * ticksInDay)
    settings.refuse('end', 'a plan with shifts lasts at most twenty years');
  faults.throwIfAny();
  const { breaks, calendarOf } = calendars.breaksUntil(horizon);
  const shop: Shop = {
    ...{
      name,
      timeline: times.timeline,
      horizon,
      jobs,
      tasks: placed,
      precedences,
      budgets: list.budgets,
      breaks,
      setups,
      weights,
      frozenBefore,
    },
    resources: resources.map((resource, r) => ({ ...resource, calendar: calendarOf[r] })),
    unit: times.unit,
    families: reading.families,
    closures: calendars.closures,
  };
  return {
    shop: withPreparedFamilies(withRestarts(shop, warnings)),
    definition: { ...settings.values, name, ...reading.values() } as ShopDefinition,
  };
}
