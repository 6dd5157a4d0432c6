// A roster as jobs and backups hold it. These keys never change: when `Roster` does, change the two functions below.
// A new field is optional here, and gets its default in `rosterFromStored`. A new rule adds a member to `StoredRule`.
import { plainChoices, type Roster } from './roster';

type List<T> = readonly T[];
/** Null for a hard rule. */
type Weighted = { readonly weight: number | null };
type Personal = Weighted & { readonly employee: number };
type Limited = Weighted & { readonly side: 'least' | 'most'; readonly limit: number };
type Rule<Kind extends string, Fields> = { readonly kind: Kind } & Readonly<Fields>;

type Shifts = List<number> | null;
type On = { on?: Readonly<{ days: List<number>; label: string }> };
type Away = { away?: List<number> };
type Slot = Readonly<{ day: number; shift: number }>;
type Steps = { steps: List<Readonly<{ shifts: Shifts; mayBeOff: boolean }>> };
type Company = Weighted & On & { employees: List<number>; shifts: Shifts };
type Absence = Personal & { first: number; last: number; reason: string | null; isSickCall?: boolean };
type Demand = {
  day: number;
  shift: number;
  skill: string | null;
  site?: string;
  slots?: List<Slot>;
  time?: Readonly<{ from: string; to: string; minutes: number; given: number }>;
};

type StoredRule =
  | Rule<'availability', Personal & { offered: List<Shifts> }>
  | Rule<'budget', Weighted & { employees: List<number>; limit: number }>
  | Rule<'change', Personal & { published: List<number>; first?: number; last?: number; mayBePast?: boolean }>
  | Rule<'closed', Personal>
  | Rule<'completeWeekends', Personal & Away>
  | Rule<'cover' | 'openShift', Limited & Demand & { isWanted: boolean }>
  | Rule<
      'fairNights' | 'fairWeekends' | 'fairHours' | 'fairShifts',
      Weighted & On & { employees: List<number>; spread: number; shifts?: Shifts; carried?: List<number> }
    >
  | Rule<'forbiddenPattern' | 'wantedPattern', Personal & Steps & On & Away & { trigger: number; text: string }>
  | Rule<'forbiddenSuccession', Personal & { banned: List<List<number>> }>
  | Rule<'frozen', Personal & { choices: List<number> }>
  | Rule<'leave', Absence>
  | Rule<'maxConsecutiveDays' | 'maxConsecutiveDaysOff', Personal & Away & { limit: number; shifts?: Shifts }>
  | Rule<'maxRollingWeekends', Personal & { limit: number; window: number }>
  | Rule<'maxWeekends', Personal & Limited>
  | Rule<
      'minConsecutiveDays' | 'minConsecutiveDaysOff',
      Personal & { limit: number; shifts?: Shifts; sickDays?: List<number> }
    >
  | Rule<
      `${'min' | 'max'}${'' | 'Weekly'}${'Shifts' | 'Hours'}`,
      Personal & Limited & On & { shifts?: Shifts; window?: number }
    >
  | Rule<
      'minRestHours' | 'minRestAfterRun' | 'minRestBeforeRun',
      Personal & { minutes: number; shifts?: Shifts; next?: Shifts }
    >
  | Rule<'minWeeklyRestHours', Personal & { minutes: number }>
  | Rule<'notTogether', Company & { limit: number }>
  | Rule<'onlySites', Personal & { sites: List<string> }>
  | Rule<'pay', { employee: number; weight: number }>
  | Rule<'pinned', Personal & { day: number; choice: number; skill?: string | null; site?: string | null }>
  | Rule<'post', Personal & { barred: List<number> }>
  | Rule<'protectLeave', Absence>
  | Rule<'request', Personal & { day: number; shifts: Shifts; toWork: boolean }>
  | Rule<'rotation', Personal & Steps & Away & { offset: number }>
  | Rule<'skill', Personal & { shift: number; skill: string }>
  | Rule<'together', Company & { others: List<number> | null }>;

interface StoredPremium {
  readonly employees: List<number> | null;
  readonly days: List<number> | null;
  readonly shifts: Shifts;
  readonly share: number;
  readonly perHour: number;
  readonly perShift: number;
  readonly overtime: Readonly<{ minutes: number; timeframe: 'period' | 'week' | number }> | null;
}

interface StoredPeriod {
  readonly days: number;
  readonly start: string | null;
  readonly timeZone: string;
  readonly dateOrder: 'dmy' | 'mdy' | null;
  readonly historyDays: number;
}

interface StoredShift {
  readonly id: string;
  readonly name: string;
  readonly isNight: boolean;
  readonly clock: string | null;
  readonly occurrences: List<Readonly<{ paidMinutes: number; start: number | null; end: number | null }>>;
}

interface StoredEmployee {
  readonly id: string;
  readonly name: string;
  readonly skills: List<string>;
  readonly share: number;
  readonly history: List<number>;
  readonly credits: List<Readonly<{ day: number; minutes: number; lost?: number }>>;
  readonly grade?: string;
  readonly hourlyRate?: number;
  readonly contractHours?: number;
}

/** A stored solution holds each employee's choice on each day, one employee after another: its place among `choices`. */
export interface StoredRoster {
  readonly name: string;
  readonly period: StoredPeriod;
  readonly firstWeekday: number;
  readonly shifts: List<StoredShift>;
  readonly employees: List<StoredEmployee>;
  readonly rules: List<StoredRule>;
  readonly published: List<List<number>> | null;
  /** By default the day off, and then each shift. */
  readonly choices?: List<List<Readonly<{ shift: number; skill: string | null; site: string | null }>>>;
  readonly oneSkillAtATime?: boolean;
  readonly frozenDays?: number;
  readonly warnsOfOverruns?: boolean;
  readonly holidays?: List<Readonly<{ day: number; name: string }>>;
  readonly uncovered?: List<Slot>;
  readonly premiums?: List<StoredPremium>;
  readonly currency?: string | null;
}

export const storedRoster = (roster: Roster): StoredRoster => roster;

export function rosterFromStored(stored: StoredRoster): Roster {
  const defaults = {
    oneSkillAtATime: false,
    frozenDays: 0,
    warnsOfOverruns: false,
    holidays: [],
    uncovered: [],
    premiums: [],
    currency: null,
  };
  return { ...defaults, choices: plainChoices(stored.shifts.length), ...stored };
}
