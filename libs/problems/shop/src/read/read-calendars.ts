// Shifts and closures, which become each resource's breaks.
import { quote } from '@nint/formats';
import { kept, range, sumOver } from '@nint/numerics';
import { datesFrom, weekdaysFrom } from '@nint/tables';
import { mergedBreaks } from '../calendar';
import { MINUTES_IN_DAY, wallMinutes } from '../dates';
import { type Closure, NONE } from '../shop';
import type { ResourceList } from './read-resources';
import type { Reading } from './reading';
import type { RowOf } from './tables';
import type { TimeReader } from './times';

/** Day 0 of 1970 was a Thursday. */
const FIRST_WEEKDAY = 3;

/** `from` and `to` count the minutes from the midnight that begins its day. */
interface Shift {
  readonly weekdays: readonly number[];
  readonly dates: ReadonlySet<number>;
  readonly from: number;
  readonly to: number;
}

function readShift(row: RowOf<'calendars'>, { timeline, order }: TimeReader): Shift {
  const [weekdays, dates]: [number[], Set<number>] = [[], new Set()];
  const items = row.items('days', (text) => datesFrom(text, order).length > 0);
  for (const item of items ?? []) {
    const [named, meant] = [weekdaysFrom(item), datesFrom(item, order)];
    if (named) weekdays.push(...named);
    else if (meant.length === 1) dates.add(wallMinutes(meant[0]) / MINUTES_IN_DAY);
    else
      row.refuse('days', `expected weekdays such as Mon-Fri, or a date such as 2027-03-06, but found ${quote(item)}`);
  }
  const [from, end] = (['start', 'end'] as const).map((column) =>
    wallMinutes(`1970-01-01T${row.time(column) ?? '00:00'}`),
  );
  if (timeline.start === undefined) row.refuse(undefined, 'a calendar needs a plan with dates; give the setting start');
  const to = end > from ? end : end + MINUTES_IN_DAY;
  return {
    weekdays: items ? weekdays : range(0, 7),
    dates,
    ...(timeline.tick === 'day' ? { from: 0, to: MINUTES_IN_DAY } : { from, to }),
  };
}

/** The breaks between some shifts. The last begins before the horizon, or at it, and ends just after it. */
function breaksBetween(shifts: readonly Shift[], { dates }: TimeReader, horizon: number): number[] {
  const [first, last] = [0, horizon].map((tick) => Math.floor(dates.wallAt(tick) / MINUTES_IN_DAY));
  const byStart = shifts.toSorted((a, b) => a.from - b.from);
  const breaks: number[] = [];
  let closed = 0;
  for (let day = first - 1; day <= last; day++) {
    for (const shift of byStart) {
      if (!shift.weekdays.includes((((day + FIRST_WEEKDAY) % 7) + 7) % 7) && !shift.dates.has(day)) continue;
      const opens = dates.tickAt(day * MINUTES_IN_DAY + shift.from);
      if (opens > closed) breaks.push(closed, opens);
      closed = Math.max(closed, dates.tickAt(day * MINUTES_IN_DAY + shift.to));
    }
  }
  return closed <= horizon ? [...breaks, closed, horizon + 1] : breaks;
}

export class CalendarReader {
  readonly closures: Closure[] = [];
  private readonly shifts = new Map<string, Shift[]>();
  /** By resource; null for one that is always open. */
  private readonly own: (Shift[] | null)[];

  constructor(
    private readonly reading: Reading,
    list: ResourceList,
  ) {
    const { shifts } = this;
    for (const row of reading.table('calendars'))
      kept(shifts, row.text('calendar') ?? '', () => []).push(readShift(row, reading.times));
    this.own = list.rows.map((row) => row.named('calendar', 'calendar', shifts));
    const all = [...this.own.keys()];
    const byCalendar = [...shifts].map(
      ([name, calendar]) => [name, all.filter((r) => this.own[r] === calendar)] as const,
    );
    const known = new Map([...byCalendar, ...list.groups]);
    for (const row of reading.table('closures'))
      this.readClosure(row, row.allNamed('resource', 'resource', known)?.flat() ?? all);
  }

  /** About the time that passes for each tick of work, on the calendar that is open least. */
  stretch(): number {
    const openShare = (shifts: Shift[] | null): number =>
      shifts
        ? sumOver(shifts, ({ weekdays, from, to }) => weekdays.length * (to - from)) / (7 * MINUTES_IN_DAY) || 1
        : 1;
    return this.own.reduce((most, shifts) => Math.max(most, 1 / openShare(shifts)), 1);
  }

  get hasShifts(): boolean {
    return this.own.some((shifts) => shifts !== null);
  }

  /** The lists of breaks, and each resource's place among them. */
  breaksUntil(horizon: number): { breaks: Int32Array[]; calendarOf: number[] } {
    const between = new Map<Shift[], number[]>();
    const [breaks, known]: [Int32Array[], Map<string, number>] = [[], new Map()];
    const closuresOf = this.own.map((): number[] => []);
    this.closures.forEach(({ resources }, k) => resources.forEach((r) => closuresOf[r].push(k)));
    const calendarOf = this.own.map((shifts, r) => {
      if (!shifts && closuresOf[r].length === 0) return NONE;
      return kept(known, `${this.own.indexOf(shifts)}:${closuresOf[r].join()}`, () => {
        const closed = closuresOf[r]
          .map((k) => this.closures[k])
          .sort((a, b) => a.from - b.from)
          .flatMap(({ from, to }) => [from, to]);
        const weekly = shifts ? kept(between, shifts, () => breaksBetween(shifts, this.reading.times, horizon)) : [];
        return breaks.push(mergedBreaks([weekly, closed])) - 1;
      });
    });
    return { breaks, calendarOf };
  }

  private readClosure(row: RowOf<'closures'>, resources: number[]): void {
    const { times } = this.reading;
    const [from, reason] = [times.moment(row, 'from', 'start'), row.text('reason') ?? ''];
    let to = times.moment(row, 'to', 'end');
    if (from === null) return;
    if (!row.has('to') && !times.dates.isDated) row.refuse('to', 'missing; expected the time at which it ends');
    else if (!row.has('to'))
      to = times.dates.tickAt((Math.floor(times.dates.wallAt(from) / MINUTES_IN_DAY) + 1) * MINUTES_IN_DAY);
    if (to !== null && to <= from) row.refuse('to', 'this is not after from');
    else if (to !== null && to > 0)
      this.closures.push({ resources: [...new Set(resources)], from: Math.max(0, from), to, reason });
  }
}
