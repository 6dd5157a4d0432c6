// A result is not stored: it follows from a final record, its events and its solution. So a job ends in one write.
import { type Encoded, encoded, jobToWire, resultToWire, wire } from '@nint/api';
import {
  type JobEvent,
  type JobRecord,
  type Names,
  type Packed,
  type Point,
  type StoredProblem,
  unpack,
  viewOf,
} from '@nint/jobs';
import { type Analysis, appendBound, assembleResult, type Result } from '@nint/runtime';
import { unpackProblem } from './stored-problem';

/** A result in a job may be this large. It leaves room for the rest within gRPC's usual limit of 4 MiB. */
const LARGEST_WHOLE_RESULT = 3.5 * 2 ** 20;

export interface ResultParts {
  readonly job: JobRecord;
  /** Null for an abridged result. */
  readonly details: {
    readonly events: readonly JobEvent[];
    readonly conflict: Packed<NonNullable<Result['conflict']>> | null;
    readonly analysis?: Packed<Analysis> | null;
    /** Only to name what the job's findings are about. */
    readonly names?: Packed<Names>;
    /** `problem` is there only to explain a schedule. */
    readonly solution: {
      readonly names: Packed<Names>;
      readonly point: Packed<Point>;
      readonly problem: Packed<StoredProblem> | null;
    } | null;
  } | null;
}

export function resultOf({ job, details }: ResultParts): Result {
  const { events = [], solution = null, conflict = null, names } = details ?? {};
  const packedNames = solution?.names ?? names;
  const problem = solution?.problem ? unpackProblem(solution.problem) : { kind: job.summary.kind, problem: null };
  const bounds = events.flatMap((event) =>
    event.type === 'bound' ? { seconds: event.figures.seconds, bound: event.bound } : [],
  );
  return assembleResult({
    state: job,
    sense: job.summary.sense,
    instance: packedNames ? { ...unpack(packedNames), ...problem } : null,
    x: solution && unpack(solution.point).x,
    conflict: conflict && unpack(conflict),
    analysis: details?.analysis && unpack(details.analysis),
    wantsDuals: job.settings.duals && job.stoppedBy !== null,
    stoppedBy: job.stoppedBy ?? 'finished',
    seconds: job.seconds,
    strategy: job.strategy,
    trace: events.flatMap((event) => (event.type === 'stage' ? event.stage : [])),
    incumbents: events.flatMap((event) => (event.type === 'incumbent' ? event.incumbent : [])),
    bounds: bounds.reduce(appendBound, []),
    warnings: job.warnings,
  });
}

function messageOf(parts: ResultParts): wire.Result {
  const message = { ...resultToWire(resultOf(parts)), abridged: parts.details === null };
  return parts.job.stoppedBy ? message : { ...message, stoppedBy: wire.StopCause.UNSPECIFIED };
}

export function renderResult(parts: ResultParts): Encoded<wire.Result> {
  return encoded(wire.Result, messageOf(parts));
}

/** The answers to SubmitJob, UploadJob, GetJob and CancelJob are the same on the wire. */
export function renderJob(parts: ResultParts): Encoded<wire.GetJobResponse> {
  const whole = encoded(wire.GetJobResponse, { job: jobToWire(viewOf(parts.job), messageOf(parts)) });
  return parts.details && whole.length > LARGEST_WHOLE_RESULT ? renderJob({ ...parts, details: null }) : whole;
}
