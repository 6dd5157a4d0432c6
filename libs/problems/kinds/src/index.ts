export type { CommitmentDefinition, RenewableDefinition, ThermalDefinition } from '@nint/problems/commitment';
export { planScheduleLanes, scheduleHost } from '@nint/problems/common';
export {
  flatCheck,
  type Assignment,
  type UnitSchedule,
  type Schedule,
  type Place,
  type Remark,
  type CostPart,
  type Costs,
  type Change,
  type ShiftOverview,
  type EmployeeOverview,
  type CoverOverview,
  type RosterOverview,
  type SystemOverview,
  type Prices,
  type Conflict,
  type Explanation,
  type ScheduleVerdict,
  type ScheduleCheck,
} from '@nint/problems/common';
export {
  readRoster,
  type ReadRoster,
  type ReadScheduling,
  type RosterOptions,
  schedulingFromChunks,
  schedulingFromJson,
} from './read';
export { readSchedule, readScheduleFile, type ScheduleSource } from './read-schedule';
export { type Amendment, readReplan } from './replan';
export { processDateOrder, setProcessDateOrder } from '@nint/problems/roster';
export type {
  Day,
  Days,
  Names,
  RULE_NAMES,
  RosterSettings,
  SkillDefinition,
  ShiftDefinition,
  EmployeeDefinition,
  CoverDefinition,
  RuleDefinition,
  LeaveDefinition,
  AvailabilityDefinition,
  RequestDefinition,
  AssignmentDefinition,
  RosterTables,
  RosterDefinition,
} from '@nint/problems/roster';
export { SHEET_NAMES } from '@nint/problems/roster';
export { rosterSchema } from '@nint/problems/roster';
export { operationsOf, type Scheduling } from './scheduling';
