import type { Workplace } from '../workplace';
import { type Availability, availability } from './availability';
import { type Change, change } from './change';
import { type Apart, notTogether, type Together, readNotTogether, readTogether, together } from './company';
import { type Cover, cover } from './cover';
import { type Fairness, fairness, readFairness } from './fairness';
import { type Frozen, frozen } from './frozen';
import { type Leave, leave, type ProtectedLeave, protectLeave } from './leave';
import { type LongestRun, longestRun, readLongestRun } from './longest-run';
import { type Pattern, pattern, readPattern, readRotation, type Rotation, rotation } from './pattern';
import { type Budget, budget, type Pay, pay, readBudget, readPay } from './pay';
import { type Pinned, pinned } from './pinned';
import { type Closed, closed, onlySites, type Post, post, readSites, type Sites } from './posts';
import { type Request, request } from './request';
import { readRest, type Rest, rest } from './rest';
import type { RuleKind } from './rule-kind';
import type { RuleReader, RuleRow } from './rule-row';
import { readShortestRun, type ShortestRun, shortestRun } from './shortest-run';
import { type Skill, skill } from './skill';
import { forbiddenSuccession, readSuccession, type Succession } from './succession';
import {
  type CompleteWeekends,
  completeWeekends,
  maxRollingWeekends,
  maxWeekends,
  readCompleteWeekends,
  readWeekends,
  type RollingWeekends,
  type Weekends,
} from './weekends';
import { minWeeklyRestHours, readWeeklyRest, type WeeklyRest } from './weekly-rest';
import { readWorkload, type Workload, workload } from './workload';

export type Rule =
  | Apart
  | Availability
  | Budget
  | Change
  | Closed
  | CompleteWeekends
  | Cover
  | Fairness
  | Frozen
  | Leave
  | LongestRun
  | Pattern
  | Pay
  | Pinned
  | Post
  | ProtectedLeave
  | Request
  | Rest
  | RollingWeekends
  | Rotation
  | ShortestRun
  | Sites
  | Skill
  | Succession
  | Together
  | Weekends
  | WeeklyRest
  | Workload;

export type RuleName = Rule['kind'];

const KINDS: { readonly [Name in RuleName]: RuleKind<Rule & { kind: Name }> } = {
  availability,
  budget,
  change,
  closed,
  completeWeekends,
  cover,
  fairHours: fairness,
  fairNights: fairness,
  fairShifts: fairness,
  fairWeekends: fairness,
  forbiddenPattern: pattern,
  forbiddenSuccession,
  frozen,
  leave,
  maxConsecutiveDays: longestRun,
  maxConsecutiveDaysOff: longestRun,
  maxHours: workload,
  maxRollingWeekends,
  maxShifts: workload,
  maxWeekends,
  maxWeeklyHours: workload,
  maxWeeklyShifts: workload,
  minConsecutiveDays: shortestRun,
  minConsecutiveDaysOff: shortestRun,
  minHours: workload,
  minRestAfterRun: rest,
  minRestBeforeRun: rest,
  minRestHours: rest,
  minShifts: workload,
  minWeeklyHours: workload,
  minWeeklyRestHours,
  minWeeklyShifts: workload,
  notTogether,
  onlySites,
  openShift: cover,
  pay,
  pinned,
  post,
  protectLeave,
  request,
  rotation,
  skill,
  together,
  wantedPattern: pattern,
};

/** The rules that the table `rules` can name, each with the reader of its row. */
export const READERS = {
  minShifts: readWorkload,
  maxShifts: readWorkload,
  minHours: readWorkload,
  maxHours: readWorkload,
  minWeeklyShifts: readWorkload,
  maxWeeklyShifts: readWorkload,
  minWeeklyHours: readWorkload,
  maxWeeklyHours: readWorkload,
  minConsecutiveDays: readShortestRun,
  maxConsecutiveDays: readLongestRun,
  minConsecutiveDaysOff: readShortestRun,
  maxConsecutiveDaysOff: readLongestRun,
  maxWeekends: readWeekends,
  completeWeekends: readCompleteWeekends,
  minRestHours: readRest,
  minRestAfterRun: readRest,
  minRestBeforeRun: readRest,
  minWeeklyRestHours: readWeeklyRest,
  forbiddenSuccession: readSuccession,
  forbiddenPattern: readPattern,
  wantedPattern: readPattern,
  rotation: readRotation,
  onlySites: readSites,
  together: readTogether,
  notTogether: readNotTogether,
  pay: readPay,
  budget: readBudget,
  fairNights: readFairness,
  fairWeekends: readFairness,
  fairHours: readFairness,
  fairShifts: readFairness,
} satisfies { [Name in RuleName]?: (row: RuleRow, kind: Name) => ReturnType<RuleReader<Rule>> };

export function kindOf(rule: Rule): RuleKind<Rule> {
  return KINDS[rule.kind];
}

export function isFairness(rule: Rule): rule is Fairness {
  return 'spread' in rule;
}

export function isCover(rule: Rule): rule is Cover {
  return rule.kind === 'cover' || rule.kind === 'openShift';
}

export function isBudget(rule: Rule): rule is Budget {
  return rule.kind === 'budget';
}

/** The employee whose line alone decides the rule; null for a rule that couples employees. */
export function ownerOf(rule: Rule): number | null {
  return 'employee' in rule ? rule.employee : null;
}

/** On so many days at the start, a hard rule counts as kept: they are frozen, so no roster could mend them. */
export function forgivenDays(roster: Workplace, rule: Rule): number {
  return rule.weight === null && rule.kind !== 'frozen' ? roster.frozenDays : 0;
}
