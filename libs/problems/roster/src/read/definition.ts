// A roster as its user writes it. `tables.ts` says what each field means.
import { READERS } from '../rules';

/** An ISO date, or a number of days from the start of the period. */
export type Day = string | number;
/** Dates, day numbers, weekdays such as "Mon", "weekdays" or "weekend". */
export type Days = Day | readonly Day[];
export type Names = string | readonly string[];

export const RULE_NAMES = Object.keys(READERS) as readonly (keyof typeof READERS)[];

export interface RosterSettings {
  readonly formatVersion?: number;
  readonly name?: string;
  readonly start?: string;
  readonly end?: string;
  readonly days?: number;
  readonly timeZone?: string;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly frozenBefore?: Day;
  readonly changeWeight?: number;
  readonly shiftsPerDay?: number;
  readonly oneSkillAtATime?: boolean;
  readonly protectLeave?: boolean;
  readonly closeUncovered?: boolean;
  readonly openShifts?: boolean;
  readonly openShiftWeight?: number;
  readonly currency?: string;
}

export interface SkillDefinition {
  readonly id: string;
}

export interface ShiftDefinition {
  readonly id: string;
  readonly name?: string;
  readonly start?: string;
  readonly end?: string;
  readonly breakMinutes?: number;
  readonly minutes?: number;
  readonly night?: boolean;
  readonly skill?: string;
  readonly notFollowedBy?: Names;
}

export interface EmployeeDefinition {
  readonly id: string;
  readonly name?: string;
  readonly skills?: Names;
  readonly groups?: Names;
  readonly share?: number;
  readonly grade?: string;
  readonly contractHours?: number;
  readonly hourlyRate?: number;
  readonly sites?: Names;
}

export interface CoverDefinition {
  readonly day?: Days;
  /** One shift, or several with `|` between them. A row with `from` and `to` needs none. */
  readonly shift?: string;
  readonly from?: string;
  readonly to?: string;
  readonly site?: string;
  readonly skill?: string;
  readonly least?: number;
  readonly wanted?: number;
  readonly most?: number;
  readonly underWeight?: number;
  readonly overWeight?: number;
  readonly limitWeight?: number;
}

export interface RuleDefinition {
  readonly rule: (typeof RULE_NAMES)[number];
  readonly who?: Names;
  readonly shift?: Names;
  readonly next?: Names;
  readonly limit?: number;
  readonly weight?: number;
  readonly day?: Days;
  readonly window?: number;
  readonly pattern?: string;
  readonly cycleStart?: Day;
  readonly stagger?: number;
  readonly with?: Names;
  readonly site?: Names;
  readonly id?: string;
}

export interface HolidayDefinition {
  readonly day: Day;
  readonly name?: string;
}

export interface PremiumDefinition {
  readonly who?: Names;
  readonly day?: Days;
  readonly shift?: Names;
  readonly percent?: number;
  readonly perHour?: number;
  readonly perShift?: number;
  readonly aboveHours?: number;
  readonly per?: 'day' | 'week' | 'period';
}

export interface CarriedDefinition {
  readonly employee: string;
  readonly rule: string;
  readonly amount: number;
}

export interface LeaveDefinition {
  readonly employee: string;
  readonly from: Day;
  readonly to?: Day;
  readonly reason?: string;
  readonly creditHours?: number;
  readonly weight?: number;
}

export interface AvailabilityDefinition {
  readonly employee: string;
  readonly day?: Days;
  readonly shift?: Names;
  readonly weight?: number;
}

export interface RequestDefinition {
  readonly employee: string;
  readonly day: Days;
  readonly shift?: Names;
  readonly wish: 'on' | 'off';
  readonly weight?: number;
}

export interface AssignmentDefinition {
  readonly employee: string;
  readonly day: Day;
  readonly shift?: string;
  readonly skill?: string;
  readonly site?: string;
}

export interface RosterTables {
  readonly skills?: readonly SkillDefinition[];
  readonly shifts: readonly ShiftDefinition[];
  readonly employees: readonly EmployeeDefinition[];
  readonly cover?: readonly CoverDefinition[];
  readonly rules?: readonly RuleDefinition[];
  readonly leave?: readonly LeaveDefinition[];
  readonly availability?: readonly AvailabilityDefinition[];
  readonly requests?: readonly RequestDefinition[];
  readonly holidays?: readonly HolidayDefinition[];
  readonly premiums?: readonly PremiumDefinition[];
  readonly carried?: readonly CarriedDefinition[];
  readonly history?: readonly AssignmentDefinition[];
  readonly published?: readonly AssignmentDefinition[];
  readonly pinned?: readonly AssignmentDefinition[];
}

export type RosterDefinition = RosterSettings & RosterTables;
