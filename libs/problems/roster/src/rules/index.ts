import { type Availability, availability } from './availability';
import { type Change, change } from './change';
import { type Cover, cover } from './cover';
import { type Fairness, fairness } from './fairness';
import { type Frozen, frozen } from './frozen';
import { type Leave, leave } from './leave';
import { type LongestRun, maxConsecutiveDays } from './longest-run';
import { type PeriodHours, periodHours } from './period-hours';
import { type Pinned, pinned } from './pinned';
import { type Request, request } from './request';
import { minRestHours, type Rest } from './rest';
import type { RuleKind } from './rule-kind';
import { type ShiftCount, shiftCount } from './shift-count';
import { type ShortestRun, shortestRun } from './shortest-run';
import { type Skill, skill } from './skill';
import { forbiddenSuccession, type Succession } from './succession';
import { maxWeekends, type Weekends } from './weekends';
import { type WeeklyHours, weeklyHours } from './weekly-hours';

export type Rule =
  | Availability
  | Change
  | Cover
  | Fairness
  | Frozen
  | Leave
  | LongestRun
  | PeriodHours
  | Pinned
  | Request
  | Rest
  | ShiftCount
  | ShortestRun
  | Skill
  | Succession
  | Weekends
  | WeeklyHours;

export type RuleName = Rule['kind'];

const KINDS: { readonly [Name in RuleName]: RuleKind<Rule & { kind: Name }> } = {
  availability,
  change,
  cover,
  fairHours: fairness,
  fairNights: fairness,
  fairWeekends: fairness,
  forbiddenSuccession,
  frozen,
  leave,
  maxConsecutiveDays,
  maxHours: periodHours,
  maxShifts: shiftCount,
  maxWeekends,
  maxWeeklyHours: weeklyHours,
  minConsecutiveDays: shortestRun,
  minConsecutiveDaysOff: shortestRun,
  minHours: periodHours,
  minRestHours,
  minShifts: shiftCount,
  minWeeklyHours: weeklyHours,
  pinned,
  request,
  skill,
};

export function kindOf(rule: Rule): RuleKind<Rule> {
  return KINDS[rule.kind];
}

export function isFairness(rule: Rule): rule is Fairness {
  return 'employees' in rule;
}

/** The employee whose line alone decides the rule; null for a rule that couples employees. */
export function ownerOf(rule: Rule): number | null {
  return 'employee' in rule ? rule.employee : null;
}
