// The package's public face. Whatever is exported here is promised to keep working.
export {
  type CallOptions,
  type Client,
  type ClientOptions,
  connect,
  type InterimResult,
  type JobFiles,
  type ProblemSource,
  type ResubmitOptions,
  ServiceError,
  type SubmitOptions,
  type TlsOptions,
  type WaitOptions,
  type WatchOptions,
} from '@nint/client';
export {
  type Format,
  type JsonBound,
  type JsonConstraint,
  type JsonModel,
  type JsonObjective,
  type JsonSet,
  type JsonTerms,
  type JsonVariable,
  modelFromJson,
  parseModel,
  type ParseOptions,
  parsePoint,
  ReadError,
  readModel,
  type ReadOptions,
  readPoint,
  type WrittenFormat,
} from '@nint/formats';
export type { Figures, Job, JobEvent, JobFilter, JobState, Labels, ModelSummary, Priority } from '@nint/jobs';
export {
  DEFAULT_LIMITS,
  InputError,
  LimitError,
  type Limits,
  type Model,
  type Proof,
  type ProofKind,
  setProcessLimits,
} from '@nint/model';
export type {
  BoundEntry,
  BrokenCondition,
  CheckResult,
  Diagnosis,
  DiagnosisItem,
  IncumbentEntry,
  Progress,
  Result,
  SolveOptions,
  Status,
  StopCause,
  TraceEntry,
  Values,
} from '@nint/runtime';
export type { Certificate } from '@nint/export';
export type { Strategy } from '@nint/problems/model';
export type {
  Assignment,
  AssignmentDefinition,
  AvailabilityDefinition,
  Change,
  CommitmentDefinition,
  Conflict,
  CostPart,
  Costs,
  CoverDefinition,
  CoverOverview,
  EmployeeDefinition,
  EmployeeOverview,
  LeaveDefinition,
  Prices,
  Remark,
  RenewableDefinition,
  RequestDefinition,
  RosterDefinition,
  RosterOptions,
  RosterOverview,
  RuleDefinition,
  Schedule,
  ScheduleCheck,
  ShiftDefinition,
  ShiftOverview,
  SystemOverview,
  ThermalDefinition,
  UnitSchedule,
} from '@nint/problems/kinds';
export { checkSchedule, compile, readRoster, type SchedulingProblem, toCalendar, toCsv, toHtml } from './scheduling';
export { type LaneEntry, listLanes } from '@nint/problems/kinds';
export { convert, toSol } from './files';
export { check, round, solve, solveFile } from './solve';
export type { BqmExport, Export, ExportOptions, IsingExport, LpExport, QuboExport, Sample } from '@nint/runtime';
export type { Decoding, ExportCertificate, ExportSummary, WeightEntry } from '@nint/export';
export { reformulate, roundSamples } from './reformulate';
