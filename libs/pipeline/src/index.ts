export { type BrokenCondition, type CheckResult, checkValues } from './check';
export { runEmbedded, type RunRequest } from './embedded-run';
export type { ModelSource } from './messages';
export type { Values } from './named-point';
export {
  DEFAULT_TIME_LIMIT,
  expectedOf,
  LP_CHOICES,
  SCHEDULE_NAMES,
  type Settings,
  type SolveOptions,
  STRATEGIES,
} from './options';
export type { IncumbentEntry, Progress, Result, Status, StopCause, TraceEntry } from './result';
