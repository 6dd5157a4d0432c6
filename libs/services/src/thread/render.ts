// A result is not stored: it follows from a final record, its events and its solution. So a job ends in one write.
import { type Encoded, encoded, jobToWire, resultToWire, wire } from '@nint/api';
import {
  type JobEvent,
  type JobRecord,
  type Names,
  type Packed,
  type Point,
  boundsOf,
  type StoredProblem,
  unpack,
  viewOf,
} from '@nint/jobs';
import { type Instance, kindNamed } from '@nint/problems/kinds';
import { explains, type Result, RESULT_FORMAT_VERSION, verdictOf } from '@nint/runtime';
import { unpackProblem } from './stored-problem';

/** A result in a job may be this large. It leaves room for the rest within gRPC's usual limit of 4 MiB. */
const LARGEST_WHOLE_RESULT = 3.5 * 2 ** 20;

export interface ResultParts {
  readonly job: JobRecord;
  /** Null for an abridged result. */
  readonly details: {
    readonly events: readonly JobEvent[];
    readonly conflict: Packed<NonNullable<Result['conflict']>> | null;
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

function resultOf({ job, details }: ResultParts): wire.Result {
  const { events = [], solution = null, conflict = null, names } = details ?? {};
  const verdict = verdictOf(boundsOf(job));
  const hasValues = solution !== null && verdict.objective !== null;
  const kind = kindNamed(job.summary.kind);
  const instanceWith = (packed: Packed<Names>): Instance => ({
    ...unpack(packed),
    ...(solution?.problem ? unpackProblem(solution.problem) : { kind: job.summary.kind, problem: null }),
  });
  const result = resultToWire({
    formatVersion: RESULT_FORMAT_VERSION,
    ...verdict,
    stoppedBy: job.stoppedBy ?? 'finished',
    seconds: job.seconds,
    values: null,
    ...(hasValues && kind.explain(instanceWith(solution.names), unpack(solution.point).x)),
    conflict: verdict.status === 'infeasible' && conflict ? unpack(conflict) : undefined,
    diagnosis:
      names && explains(job.findings, verdict.status) ? kind.diagnose?.(instanceWith(names), job.findings) : undefined,
    strategy: job.strategy,
    trace: events.flatMap((event) => (event.type === 'stage' ? event.stage : [])),
    incumbents: events.flatMap((event) => (event.type === 'incumbent' ? event.incumbent : [])),
    bounds: events.flatMap((event) =>
      event.type === 'bound' ? { seconds: event.figures.seconds, bound: event.bound } : [],
    ),
    warnings: job.warnings,
  });
  return { ...result, abridged: details === null };
}

export function renderResult(parts: ResultParts): Encoded<wire.Result> {
  return encoded(wire.Result, resultOf(parts));
}

/** The answers to SubmitJob, UploadJob, GetJob and CancelJob are the same on the wire. */
export function renderJob(parts: ResultParts): Encoded<wire.GetJobResponse> {
  const whole = encoded(wire.GetJobResponse, { job: jobToWire(viewOf(parts.job), resultOf(parts)) });
  return parts.details && whole.length > LARGEST_WHOLE_RESULT ? renderJob({ ...parts, details: null }) : whole;
}
