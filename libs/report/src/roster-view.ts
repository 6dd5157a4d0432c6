import type { CoverOverview, Explanation, RosterOverview, ShiftOverview } from '@nint/problems/kinds';

const MILLISECONDS_IN_DAY = 86_400_000;
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
/** Grids are cut into blocks of so many days, which fit a terminal and a sheet of paper. */
const BLOCK_DAYS = 28;
/** A last block may be this much longer, so that a calendar month is not cut. */
const BLOCK_SLACK = 3;

export interface DayView {
  readonly day: number;
  /** ISO; null where days have only numbers. */
  readonly date: string | null;
  readonly weekday: string;
  /** The day of the month, or else the day's number. */
  readonly number: number;
  /** "15 Mar 2027" or "day 0". */
  readonly label: string;
  /** "Mar", or empty where days have only numbers. */
  readonly month: string;
  readonly isWeekend: boolean;
}

export function daysFrom(start: string | undefined, count: number): DayView[] {
  return Array.from({ length: count }, (_, day) => {
    const time = start === undefined ? null : new Date(Date.parse(start) + day * MILLISECONDS_IN_DAY);
    const weekday = WEEKDAYS[time?.getUTCDay() ?? (day + 1) % WEEKDAYS.length];
    const month = time ? MONTHS[time.getUTCMonth()] : '';
    const label = time ? `${time.getUTCDate()} ${month} ${time.getUTCFullYear()}` : `day ${day}`;
    const date = time?.toISOString().slice(0, 10) ?? null;
    return { day, date, weekday, number: time?.getUTCDate() ?? day, label, month, isWeekend: weekday.startsWith('S') };
  });
}

/** One shift as someone works it. */
export interface DutyView {
  readonly shift: ShiftOverview;
  readonly skill?: string;
  readonly site?: string;
}

/** A roster's result, arranged by employee and day. */
export class RosterView {
  readonly days: DayView[];
  private readonly lines: Map<string, (DutyView[] | undefined)[]>;
  private readonly shifts: Map<string, ShiftOverview>;
  private readonly names: Map<string, string>;

  constructor(
    readonly roster: RosterOverview,
    { schedule }: Partial<Explanation>,
  ) {
    this.days = daysFrom(roster.start, roster.days);
    this.shifts = new Map(roster.shifts.map((shift) => [shift.id, shift]));
    this.names = new Map(roster.employees.map(({ id, name }) => [id, name]));
    this.lines = new Map(roster.employees.map(({ id }) => [id, []]));
    for (const { employee, day, shift: id, skill, site } of schedule?.assignments ?? []) {
      const [line, shift] = [this.lines.get(employee), this.shifts.get(id)];
      if (line && shift) (line[day] ??= []).push({ shift, skill, site });
    }
  }

  dutiesOn(employee: string, day: number): readonly DutyView[] {
    return this.lines.get(employee)?.[day] ?? [];
  }

  /** The first of the day. */
  shiftOn(employee: string, day: number): ShiftOverview | undefined {
    return this.dutiesOn(employee, day)[0]?.shift;
  }

  /** A day as a grid holds it, and as nint reads it back: "E", "E+L", "E:senior" or "E@North". */
  cellText(employee: string, day: number, hasSkills = true): string | undefined {
    const texts = this.dutiesOn(employee, day).map(
      ({ shift, skill, site }) => shift.id + (skill && hasSkills ? `:${skill}` : '') + (site ? `@${site}` : ''),
    );
    return texts.join('+') || undefined;
  }

  /** What some cover counts, such as "Early or Late, North, senior". */
  demandName({ shift, from, to, site, skill }: CoverOverview): string {
    const shifts = this.shifts.has(shift) ? [shift] : shift.split('|');
    const what = from === undefined ? shifts.map((id) => this.shiftName(id)).join(' or ') : `${from}–${to}`;
    return [what, site, skill].filter(Boolean).join(', ');
  }

  shiftNamed(id: string): ShiftOverview | undefined {
    return this.shifts.get(id);
  }

  nameOf(employee: string): string {
    return this.names.get(employee) ?? employee;
  }

  /** A shift's name, or "off" for none. */
  shiftName(shift: string | undefined): string {
    return shift === undefined ? 'off' : (this.shifts.get(shift)?.name ?? shift);
  }

  dayName(day: number): string {
    return `${this.days[day].weekday} ${this.days[day].label}`;
  }

  blocks(length = BLOCK_DAYS): DayView[][] {
    const count = Math.max(1, Math.ceil((this.days.length - (length === BLOCK_DAYS ? BLOCK_SLACK : 0)) / length));
    return Array.from({ length: count }, (_, k) =>
      this.days.slice(k * length, k + 1 < count ? (k + 1) * length : undefined),
    );
  }
}

export function spanOf(days: readonly DayView[]): string {
  return `${days[0].label} to ${days[days.length - 1].label}`;
}
