export { SharedIncumbent } from './shared-incumbent';
export type { Analysis, Diagnosis, DiagnosisItem, Findings, TraceEntry, Values } from '@nint/problems/common';
export {
  infoOf,
  type ModelInfo,
  type BrokenCondition,
  type CheckResult,
  checkValues,
  valuesOf,
} from '@nint/problems/model/kind';
export { appendBound, assembleResult, explains } from './assemble-result';
export * from './solve-state';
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
export {
  DEFAULT_TIME_LIMIT,
  expectedOf,
  LP_CHOICES,
  MAX_THREADS,
  PENALTY_FORMS,
  SCHEDULE_NAMES,
  type Settings,
  settingsOf,
  type SolveOptions,
  STRATEGIES,
} from './options';
export {
  type BoundEntry,
  type IncumbentEntry,
  type Interval,
  type Progress,
  type RankedSolution,
  type Ranges,
  type Result,
  RESULT_FORMAT_VERSION,
  type SolvedResult,
  type SolveResult,
  type Status,
  type UnsolvedResult,
  type StopCause,
} from './result';
export { planProblem } from './plan-problem';
export { figuresOf, type ObjectiveBounds, settledBy, verdictOf } from './bounds';
export { unbegunResult } from './result-builder';
export { analysisReserve, wantsAnalysis } from './analysis/reserve';
export { ThreadFailure } from './thread-failure';
