import { quote } from '@nint/formats';
import { kept, range } from '@nint/numerics';
import { listItems, nameMeant, type Row } from '@nint/tables';
import { type DayShift, isAmong, occurrenceOf, type Roster, type Shifts } from '../roster';
import { type Cover, type Demand, limitOf } from '../rules/cover';
import { isCounted, signOf } from '../rules/headcount';
import { instantsOf } from '../time';
import { type Names, warnOfOutside } from './reading';
import { type ColumnOf, DEFAULTS } from './tables';

type Calendar = Pick<Roster, 'period' | 'shifts'>;
type CoverRow = Row<ColumnOf<'cover'>>;
type CoverLimit = Pick<Cover, 'side' | 'limit' | 'weight' | 'isWanted'>;

function limitsOf(row: CoverRow): CoverLimit[] {
  const [least, wanted, most] = [row.number('least'), row.number('wanted'), row.number('most')];
  const weight = row.number('limitWeight');
  const under = row.number('underWeight') ?? DEFAULTS.underWeight;
  // Someone counts under each of their skills, so more of a skill than is wanted does no harm.
  const over = row.number('overWeight') ?? (row.has('skill') ? 0 : DEFAULTS.overWeight);
  if (!row.has('least') && !row.has('wanted') && !row.has('most'))
    row.refuse('wanted', 'missing; give least, wanted or most');
  if (least !== null && (wanted ?? most ?? least) < least)
    row.refuse('least', `the least, ${least}, is above ${wanted === null ? 'the most' : 'the wanted number'}`);
  if (wanted !== null && most !== null && most < wanted)
    row.refuse('most', `the most, ${most}, is below the wanted number`);
  const limits: CoverLimit[] = [];
  if (least !== null) limits.push({ side: 'least', limit: least, weight, isWanted: false });
  if (wanted !== null) limits.push({ side: 'least', limit: wanted, weight: under, isWanted: true });
  if (wanted !== null) limits.push({ side: 'most', limit: wanted, weight: over, isWanted: true });
  if (most !== null) limits.push({ side: 'most', limit: most, weight, isWanted: false });
  return limits;
}

function shiftsOf(row: CoverRow, { shifts }: Names): Shifts {
  const cell = row.raw.cells.shift;
  const text = Array.isArray(cell) ? (row.values.shift = cell.join('|')) : row.text('shift');
  if (!text)
    return row.has('from') || row.has('to')
      ? null
      : row.refuse('shift', 'missing; give a shift, or the times from and to');
  const items = listItems(text, (item) => nameMeant(item, shifts) !== null).filter(Boolean);
  return [...new Set(items.flatMap((item) => row.lookUp('shift', 'shift', shifts, item) ?? []))].sort((a, b) => a - b);
}

/** A time of day, cut wherever a shift starts or ends within it, so that each piece has the same people throughout. */
function piecesOf(
  calendar: Calendar,
  day: number,
  shifts: Shifts,
  from: string,
  to: string,
): Required<Pick<Demand, 'slots' | 'time'>>[] {
  const { period } = calendar;
  const instant = instantsOf(period);
  const [first, last] = [instant(day, from), instant(to > from ? day : day + 1, to)];
  const cuts = new Map([
    [first, from],
    [last, to],
  ]);
  const slots: (DayShift & { start: number; end: number })[] = [];
  for (const other of range(Math.max(day - 1, -period.historyDays), Math.min(day + 2, period.days))) {
    calendar.shifts.forEach(({ clock }, k) => {
      const { start, end } = occurrenceOf(calendar, other, k + 1);
      if (start === null || end === null || start >= last || end <= first || !isAmong(shifts, k + 1)) return;
      const [starts, ends] = (clock as string).split('–');
      slots.push({ day: other, shift: k + 1, start, end });
      if (start > first) cuts.set(start, starts);
      if (end < last) cuts.set(end, ends);
    });
  }
  const times = [...cuts].sort(([a], [b]) => a - b);
  return times.slice(1).map(([end, until], k) => {
    const [start, since] = times[k];
    return {
      slots: slots
        .filter((slot) => slot.start <= start && slot.end >= end)
        .map((slot) => ({ day: slot.day, shift: slot.shift })),
      time: { from: since, to: until, minutes: end - start, given: 0 },
    };
  });
}

/** The demands of a row on one day. */
function demandsOf(row: CoverRow, names: Names, calendar: Calendar): { key: string; on(day: number): Demand[] } | null {
  const shifts = shiftsOf(row, names);
  const [skill, site] = [row.named('skill', 'skill', names.skills), row.named('site', 'site', names.sites)];
  const [from, to] = [row.time('from'), row.time('to')];
  if (row.has('from') !== row.has('to'))
    return row.refuse(row.has('from') ? 'to' : 'from', 'missing; give both from and to');
  if (shifts?.length === 0 || (skill === null && row.has('skill'))) return null;
  const [key, where] = [JSON.stringify([shifts, skill, site, from, to]), { skill, ...(site !== null && { site }) }];
  if (from === null || to === null) {
    const slotsOn = (day: number): Pick<Demand, 'slots'> =>
      shifts && shifts.length > 1 ? { slots: shifts.map((shift) => ({ day, shift })) } : {};
    return shifts && { key, on: (day) => [{ day, shift: shifts[0], ...where, ...slotsOn(day) }] };
  }
  if (calendar.shifts.every(({ clock }) => clock === null))
    return row.refuse('from', 'a time of day needs shifts with clock times');
  // What only a shift from outside the known days could cover is the business of another period's roster.
  const isKnown = (day: number, since: string): boolean => {
    const isInner = day > -calendar.period.historyDays && day < calendar.period.days - 1;
    const spansIt = ({ clock }: Calendar['shifts'][number], k: number): boolean => {
      const [start, end] = clock?.split('–') ?? [];
      return (
        clock !== null &&
        isAmong(shifts, k + 1) &&
        (end > start ? start <= since && since < end : start <= since || since < end)
      );
    };
    return isInner || !calendar.shifts.some(spansIt);
  };
  const on = (day: number): Demand[] =>
    piecesOf(calendar, day, shifts, from, to)
      .filter(({ slots, time }) => slots.length > 0 || isKnown(day, time.from))
      .map((piece) => ({ day, shift: piece.slots[0]?.shift ?? 1, ...where, ...piece }));
  return { key, on };
}

/** Each demand follows the row that names its day most precisely. */
export function readCover(rows: readonly CoverRow[], names: Names, calendar: Calendar, warnings: string[]): Cover[] {
  const entries = new Map<string, { demands: Demand[]; limits: CoverLimit[]; rows: CoverRow[] }>();
  const outside = new Set<CoverRow>();
  for (const row of rows) {
    const days = names.days.days(row, 'day', names.days.anyPeriod);
    const [demands, limits] = [demandsOf(row, names, calendar), limitsOf(row)];
    let twin: CoverRow | undefined;
    for (const [day, precision] of days) {
      if (!names.days.isWithin(day)) outside.add(row);
      if (!demands || !names.days.isWithin(day)) continue;
      const entry = kept(entries, day + demands.key, () => ({ demands: demands.on(day), limits, rows: [] }));
      twin ??= entry.rows[precision];
      if (precision >= entry.rows.length) entry.limits = limits;
      entry.rows[precision] = row;
    }
    const what = String(row.values.shift ?? `${row.values.from}–${row.values.to}`);
    if (twin) row.refuse('day', `the cover of ${quote(what)} on such a day is already given at ${twin.raw.place()}`);
  }
  warnOfOutside([...outside], warnings);
  return [...entries.values()].flatMap(({ demands, limits }) =>
    demands.flatMap((demand) => limits.map((limit): Cover => ({ kind: 'cover', ...demand, ...limit }))),
  );
}

/** The shifts of the period that no demand counts. */
export function uncoveredShifts(cover: readonly Cover[], { period, shifts }: Calendar): DayShift[] {
  const isCovered = new Uint8Array(period.days * shifts.length);
  for (const rule of cover)
    for (const { day, shift } of rule.slots ?? [rule]) isCovered[day * shifts.length + shift - 1] = 1;
  const all = [...isCovered.keys()].filter((k) => isCovered[k] === 0);
  return all.map((k) => ({ day: Math.floor(k / shifts.length), shift: (k % shifts.length) + 1 }));
}

/** A demand whose people from the history's last night are counted, and no longer asked of the roster. */
export function withHistory(rule: Cover, roster: Roster): Cover {
  const { slots, time } = rule;
  if (!time || !slots?.some(({ day }) => day < 0)) return rule;
  const { headcount } = limitOf(rule);
  const given = roster.employees.filter(
    ({ history }, employee) =>
      signOf(headcount, roster, employee) > 0 && isCounted(headcount, roster, -1, history[history.length - 1]),
  ).length;
  const left = slots.filter(({ day }) => day >= 0);
  // Nothing can be asked of a time that only the history covers.
  return { ...rule, slots: left, time: { ...time, given }, weight: left.length > 0 ? rule.weight : 0 };
}
