// What a result says of a roster or of a commitment problem. Days and periods count from 0.
import type { ShopOverview, TaskSchedule } from './shop-outcome';

export interface Assignment {
  readonly employee: string;
  readonly day: number;
  readonly shift: string;
  /** The post's skill, under `oneSkillAtATime`; and the site, where the shift has any. */
  readonly skill?: string;
  readonly site?: string;
}

/** A renewable unit has `power` alone. */
export interface UnitSchedule {
  readonly name: string;
  readonly on?: readonly number[];
  readonly power: readonly number[];
  readonly reserve?: readonly number[];
}

/** `assignments` for a roster, `units` for unit commitment, and `tasks` for a shop. */
export interface Schedule {
  readonly assignments?: readonly Assignment[];
  readonly units?: readonly UnitSchedule[];
  readonly tasks?: readonly TaskSchedule[];
}

/** Whom and when something is about. A field is absent where it is about no one in particular, or about all days. */
export interface Place {
  readonly employee?: string;
  readonly day?: number;
  readonly unit?: string;
  readonly period?: number;
  readonly job?: string;
  readonly task?: string;
  readonly resource?: string;
}

/** A rule, or a breach of one, in the planner's words. */
export interface Remark extends Place {
  readonly rule: string;
  readonly message: string;
}

export interface CostPart extends Place {
  readonly rule?: string;
  readonly message?: string;
  readonly cost: number;
}

/** Each list sums to the objective. A roster has the first four, and unit commitment the first and the last two. */
export interface Costs {
  readonly byRule: readonly CostPart[];
  readonly byEmployee?: readonly CostPart[];
  readonly byDay?: readonly CostPart[];
  /** Every breach of a soft rule, with its message. */
  readonly items?: readonly CostPart[];
  readonly byUnit?: readonly CostPart[];
  readonly byPeriod?: readonly CostPart[];
  /** For a shop, which also has `byRule` and `items`. */
  readonly byJob?: readonly CostPart[];
}

/** A day of an employee that differs from the published roster. A shift is absent for a day off. Two shifts and a site are written as in a grid: `E+L`, `E@North`. */
export interface Change {
  readonly employee: string;
  readonly day: number;
  readonly before?: string;
  readonly after?: string;
}

export interface ShiftOverview {
  readonly id: string;
  readonly name: string;
  readonly night: boolean;
  /** Such as "22:00–07:00". */
  readonly clock?: string;
  /** For each day, its paid minutes; and its start and end as ISO times in UTC, which are empty without dates or a clock. */
  readonly minutes: readonly number[];
  readonly starts: readonly string[];
  readonly ends: readonly string[];
}

export interface EmployeeOverview {
  readonly id: string;
  readonly name: string;
  readonly skills: readonly string[];
  /** What they work in the period. */
  readonly shifts: number;
  readonly hours: number;
  readonly nights: number;
  readonly weekends: number;
  /** Their days of leave. */
  readonly away: readonly number[];
  /** The same days by their reasons. */
  readonly absences?: readonly Absence[];
  readonly grade?: string;
  /** Their hours a week by contract. */
  readonly contractHours?: number;
  /** The hours of each week from Monday, worked or credited. The first and the last week may be short. */
  readonly weeklyHours?: readonly number[];
  readonly pay?: Pay;
}

export interface Absence {
  readonly reason: string;
  readonly days: readonly number[];
}

/** Money, as apart from the points of the cost. */
export interface Pay {
  readonly wages: number;
  readonly premiums: number;
  readonly overtime: number;
  readonly total: number;
}

/** One that has no `least`, `wanted` or `most` is a shift for which the cover has no row. */
export interface CoverOverview {
  readonly day: number;
  /** An id; several with `|` between them; or empty for a time of day. */
  readonly shift: string;
  /** Clock times, between which no shift starts or ends. */
  readonly from?: string;
  readonly to?: string;
  readonly site?: string;
  /** Under `openShifts`, so many people are missing from the least. */
  readonly open?: number;
  readonly skill?: string;
  readonly present: number;
  readonly least?: number;
  readonly wanted?: number;
  readonly most?: number;
}

/** All that is needed to show a roster without its input. */
export interface RosterOverview {
  readonly name: string;
  readonly days: number;
  /** The ISO date of day 0. Without it, day 0 is a Monday. */
  readonly start?: string;
  readonly timeZone: string;
  /** So many days at the start were frozen. */
  readonly frozenDays: number;
  readonly shifts: readonly ShiftOverview[];
  readonly employees: readonly EmployeeOverview[];
  readonly cover: readonly CoverOverview[];
  readonly holidays?: readonly { readonly day: number; readonly name: string }[];
  /** Everyone's, where the roster has rates or premiums. */
  readonly pay?: Pay;
  readonly currency?: string;
}

export interface SystemOverview {
  readonly name: string;
  /** MW in each period. */
  readonly demand: readonly number[];
  readonly reserve: readonly number[];
}

export interface Prices {
  /** For each period, what one more MW of demand, and of reserve, would cost with the commitments as they are. */
  readonly energy: readonly number[];
  readonly reserve: readonly number[];
}

/** A small set of hard rules that provably cannot all hold. */
export interface Conflict {
  /** Names the employee or the day. */
  readonly summary: string;
  readonly rules: readonly Remark[];
  /** The problem's name. */
  readonly name?: string;
}

/** A schedule, explained. */
export interface Explanation {
  readonly schedule: Schedule;
  readonly costs: Costs;
  readonly roster?: RosterOverview;
  /** Only where a published roster was replanned. */
  readonly changes?: readonly Change[];
  readonly system?: SystemOverview;
  readonly prices?: Prices;
  readonly shop?: ShopOverview;
}

/** The verdict on any schedule. */
export interface ScheduleVerdict {
  readonly feasible: boolean;
  /** The cost under the soft rules, whether or not a hard one is broken. */
  readonly objective: number;
  /** Each breach of a hard rule. */
  readonly violations: readonly Remark[];
  readonly explanation: Explanation;
  /** What is legal in the schedule, but may not be meant. */
  readonly warnings?: readonly string[];
}

/** A verdict as `check` gives it, with the fields of a result. */
export type ScheduleCheck = Omit<ScheduleVerdict, 'explanation'> & Explanation;

export function flatCheck({ explanation, ...verdict }: ScheduleVerdict): ScheduleCheck {
  return { ...verdict, ...explanation };
}
