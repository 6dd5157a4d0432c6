// The fold of a solve's events. A local solve keeps this state in memory, and a job keeps it in its stored record.
import { improves, type ProofKind, type Sense } from '@nint/model';
import type { Findings, RunEnd } from '@nint/problems/common';
import type { Conclusion } from '@nint/rounding';
import type { ObjectiveBounds } from './bounds';
import type { StopCause } from './result';

/** What the lanes have found and proved so far. The objective and the bound are minimised ones. */
export interface SolveState {
  best: { readonly objective: number } | null;
  bound: number | null;
  conclusion: Conclusion | null;
  /** How the bound and the conclusion were proved. */
  boundProof?: ProofKind;
  conclusionProof?: ProofKind;
  /** Why a model has no answer so far. */
  findings?: Findings;
  nativeHighs?: string;
}

export function objectiveBoundsOf(state: SolveState, sense: Sense): ObjectiveBounds {
  const { best, bound, conclusion, boundProof, conclusionProof } = state;
  return { sense, objective: best?.objective ?? null, bound, conclusion, boundProof, conclusionProof };
}

export function isImprovement({ best }: SolveState, objective: number): boolean {
  return best === null || improves(objective, best.objective);
}

/** Returns whether the bound rose. A job's heartbeat may bring a bound before the report that says how it was proved. */
export function foldBound(
  state: Pick<SolveState, 'bound' | 'boundProof'>,
  proved: number | null,
  proof?: ProofKind,
): boolean {
  if (proved === state.bound) state.boundProof ??= proof;
  if (proved === null || !(proved > (state.bound ?? -Infinity))) return false;
  [state.bound, state.boundProof] = [proved, proof];
  return true;
}

export function foldProof(state: Pick<SolveState, 'conclusionProof'>, proof: ProofKind | undefined): void {
  state.conclusionProof ??= proof;
}

/** Another thread may still report broken rows after a proof, and they must not replace its explanation. */
export function foldFindings(state: Pick<SolveState, 'findings'>, heard: Findings): void {
  if (heard.kind !== 'broken_rows' || !state.findings || state.findings.kind === 'broken_rows') state.findings = heard;
}

/** Takes in the way that one thread's lanes ended. */
export function foldEnd(state: SolveState, end: RunEnd): void {
  if (end === 'optimal' || end === 'infeasible' || end === 'unbounded') state.conclusion = end;
}

/** Only a proof is explained by a conflict, so the proof counts even if the solve stops before its thread has ended. */
export function foldStop(state: SolveState): void {
  if (state.findings?.kind === 'conflict') state.conclusion ??= 'infeasible';
}

/** Why a solve stopped whose threads have all ended without a proof. */
export function stopCauseOf(ends: readonly (RunEnd | null)[]): StopCause {
  return ends.includes('work_limit') ? 'work_limit' : 'finished';
}
