export { Board } from './board';
export { type BrokenCondition, type CheckResult, checkValues } from './check';
export {
  type Diagnosis,
  type DiagnosisItem,
  diagnosisOf,
  explains,
  type Findings,
  latestFindings,
} from './diagnosis/diagnosis';
export { RECRUITING_DELAY, runEmbedded, type RunRequest } from './embedded-run';
export type {
  BqmExport,
  Export,
  ExportFile,
  ExportRecord,
  IsingExport,
  LpExport,
  QuboExport,
} from './export/documents';
export { type Decoder, decoderOf, parseExport } from './export/read-export';
export { parseSamples, type Sample, samplesOf } from './export/read-samples';
export { roundSamples } from './export/round-samples';
export { type ExportOptions, runExport } from './export/run-export';
export type { LaneEvent, ModelSource, RunEnd, RunTask } from './messages';
export { startOf, type Values, valuesOf } from './named-point';
export {
  DEFAULT_TIME_LIMIT,
  expectedOf,
  LP_CHOICES,
  MOST_THREADS,
  PENALTY_FORMS,
  SCHEDULE_NAMES,
  type Settings,
  settingsOf,
  type SolveOptions,
  STRATEGIES,
} from './options';
export { isFolder, kindOfFile, parseProblem, problemFromJson, readProblem } from './read-problem';
export {
  type BoundEntry,
  type IncumbentEntry,
  type Progress,
  type Result,
  RESULT_FORMAT_VERSION,
  type Status,
  type StopCause,
  type TraceEntry,
} from './result';
export { isCompiledPlan, planProblem } from './scheduling/plan-problem';
export { explanationOf, plainModel, scheduledModel, schedulingLibrary, schedulingOf } from './scheduling/scheduled';
export { figuresOf, isProved, type Standing, verdictOf } from './standing';
export { unbegunResult } from './tally';
