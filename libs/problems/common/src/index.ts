export { totalsBy } from './costs';
export type { ScheduleContext, ScheduleLane, ScheduleTools, Work } from './lane-context';
export { planScheduleLanes, scheduleHost, type ScheduleSearch } from './schedule-host';
export { costOfBreach, costUnder, excessOver, hardRange, type Limit, type Weight } from './limit';
export {
  type Absence,
  type Assignment,
  type Change,
  type Conflict,
  type CostPart,
  type Costs,
  type CoverOverview,
  type EmployeeOverview,
  type Explanation,
  flatCheck,
  type Pay,
  type Place,
  type Prices,
  type Remark,
  type RosterOverview,
  type Schedule,
  type ScheduleCheck,
  type ScheduleVerdict,
  type ShiftOverview,
  type SystemOverview,
  type UnitSchedule,
} from './outcome';
export { Portfolio, type Operator } from './portfolio';
export { constant, minus, Program, type Sum, times, total, valueOf } from './program';
export { proveByBranching, solveSmallMip } from './solve-program';
export type { StageRecord } from '@nint/lanes';
export type * from './diagnosis';
export type * from './kind';
export type * from './search-task';
export type * from './shop-outcome';
export type { Settings } from './settings';
export type { Analysis, Intervals, Sensitivity } from './analysis';
