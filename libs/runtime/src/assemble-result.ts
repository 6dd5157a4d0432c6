// The one place where a result is put together, for a local solve and for a job.
import type { Model, Sense } from '@nint/model';
import type { Analysis, Conflict, DiagnosisKind, Findings } from '@nint/problems/common';
import { type Instance, kindNamed, signatureOf } from '@nint/problems/kinds';
import { namedAnalysis } from './analysis/named-analysis';
import { verdictOf } from './bounds';
import { type BoundEntry, type Result, RESULT_FORMAT_VERSION, type Status } from './result';
import { objectiveBoundsOf, type SolveState } from './solve-state';

/** A bound that rises again within this share of the time so far replaces the last entry. */
const BOUND_THINNING = 0.02;

const NO_DUALS = 'There are no duals: the solve ended too soon, or no multipliers fit the solution, as at a kink.';

const EXPLAINED_STATUS: Record<DiagnosisKind, Status> = {
  conflict: 'infeasible',
  broken_rows: 'no_solution',
  ray: 'unbounded',
};

export interface ResultParts extends Pick<
  Result,
  'stoppedBy' | 'seconds' | 'strategy' | 'trace' | 'incumbents' | 'bounds' | 'warnings'
> {
  readonly state: SolveState;
  readonly sense: Sense;
  /** Null where the problem was never read, or where only the figures are wanted. */
  readonly instance: Instance | null;
  /** The point of the best solution. */
  readonly x: Float64Array | null;
  readonly conflict: Conflict | null;
  readonly analysis?: Analysis | null;
  /** Whether a model's duals were asked for. */
  readonly wantsDuals?: boolean;
}

export function explains(findings: Findings | undefined, status: Status): findings is Findings {
  return findings !== undefined && EXPLAINED_STATUS[findings.kind] === status;
}

/** Adds an entry to a history of bounds, which thins out as the solve goes on. */
export function appendBound(history: BoundEntry[], entry: BoundEntry): BoundEntry[] {
  if (entry.seconds < (1 + BOUND_THINNING) * (history.at(-2)?.seconds ?? 0)) history.pop();
  history.push(entry);
  return history;
}

export function assembleResult(parts: ResultParts): Result {
  const { state, instance, x, conflict, analysis } = parts;
  const kind = instance && kindNamed(instance.kind);
  const { status, ...figures } = verdictOf(objectiveBoundsOf(state, parts.sense));
  const { findings } = state;
  const isModel = instance && signatureOf(instance.kind).solutionForm === 'values';
  const lacksDuals = parts.wantsDuals && isModel && figures.objective !== null && !analysis?.sensitivity;
  const solution = instance && x && figures.objective !== null ? kind?.explain(instance, x) : undefined;
  return {
    formatVersion: RESULT_FORMAT_VERSION,
    status,
    stoppedBy: parts.stoppedBy,
    ...figures,
    seconds: parts.seconds,
    values: null,
    ...solution,
    ...(instance && analysis && figures.objective !== null && namedAnalysis(instance as unknown as Model, analysis)),
    ...(conflict && status === 'infeasible' && { conflict }),
    ...(instance && kind?.diagnose && explains(findings, status) && { diagnosis: kind.diagnose(instance, findings) }),
    strategy: parts.strategy,
    ...(state.nativeHighs && { nativeHighs: state.nativeHighs }),
    trace: parts.trace,
    incumbents: parts.incumbents,
    // A bound that a solution has refuted takes its history with it. Every bound holds for an infeasible problem.
    bounds: figures.bound === null && status !== 'infeasible' ? [] : parts.bounds,
    warnings: [...new Set([...parts.warnings, ...(solution?.warnings ?? [])]), ...(lacksDuals ? [NO_DUALS] : [])],
  };
}
