export { Board } from './board';
export { type BrokenCondition, type CheckResult, checkValues } from './check';
export { RECRUITING_DELAY, runEmbedded, type RunRequest } from './embedded-run';
export type { LaneEvent, ModelSource, RunEnd, RunTask } from './messages';
export { startOf, type Values, valuesOf } from './named-point';
export {
  DEFAULT_TIME_LIMIT,
  expectedOf,
  LP_CHOICES,
  MOST_THREADS,
  SCHEDULE_NAMES,
  type Settings,
  settingsOf,
  type SolveOptions,
  STRATEGIES,
} from './options';
export {
  type IncumbentEntry,
  type Progress,
  type Result,
  RESULT_FORMAT_VERSION,
  type Status,
  type StopCause,
  type TraceEntry,
} from './result';
export { figuresOf, isProved, type Standing, verdictOf } from './standing';
export { unbegunResult } from './tally';
