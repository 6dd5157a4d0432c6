// A roster as jobs and backups hold it. These keys never change: when `Roster` does, change the two functions below.
// A new field is optional here, and gets its default in `rosterFromStored`. A new rule adds a member to `StoredRule`.
import type { Roster } from './roster';

type List<T> = readonly T[];
/** Null for a hard rule. */
type Weighted = { readonly weight: number | null };
type Personal = Weighted & { readonly employee: number };
type Limited = Weighted & { readonly side: 'least' | 'most'; readonly limit: number };
type Rule<Kind extends string, Fields> = { readonly kind: Kind } & Readonly<Fields>;

type StoredRule =
  | Rule<'availability', Personal & { offered: List<List<number> | null> }>
  | Rule<'change', Personal & { published: List<number> }>
  | Rule<'cover', Limited & { day: number; shift: number; skill: string | null; isWanted: boolean }>
  | Rule<'fairNights' | 'fairWeekends' | 'fairHours', Weighted & { employees: List<number>; spread: number }>
  | Rule<'forbiddenSuccession', Personal & { banned: List<List<number>> }>
  | Rule<'frozen', Personal & { choices: List<number> }>
  | Rule<'leave', Personal & { first: number; last: number; reason: string | null }>
  | Rule<'maxConsecutiveDays', Personal & { limit: number }>
  | Rule<'maxWeekends', Personal & Limited>
  | Rule<'minConsecutiveDays' | 'minConsecutiveDaysOff', Personal & { limit: number }>
  | Rule<'minHours' | 'maxHours', Personal & Limited>
  | Rule<'minRestHours', Personal & { minutes: number }>
  | Rule<'minShifts' | 'maxShifts', Personal & Limited & { shifts: List<number> | null }>
  | Rule<'minWeeklyHours' | 'maxWeeklyHours', Personal & Limited>
  | Rule<'pinned', Personal & { day: number; choice: number }>
  | Rule<'request', Personal & { day: number; shifts: List<number> | null; toWork: boolean }>
  | Rule<'skill', Personal & { shift: number; skill: string }>;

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
  readonly credits: List<Readonly<{ day: number; minutes: number }>>;
}

/** A stored solution holds each employee's choice on each day, one employee after another: 0, or a shift from 1. */
export interface StoredRoster {
  readonly name: string;
  readonly period: StoredPeriod;
  readonly firstWeekday: number;
  readonly shifts: List<StoredShift>;
  readonly employees: List<StoredEmployee>;
  readonly rules: List<StoredRule>;
  readonly published: List<List<number>> | null;
}

export const storedRoster = (roster: Roster): StoredRoster => roster;
export const rosterFromStored = (stored: StoredRoster): Roster => stored;
