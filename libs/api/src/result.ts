import type { Proof } from '@nint/model';
import type { Strategy } from '@nint/problems/model';
import { type Result, RESULT_FORMAT_VERSION, type SolveResult } from '@nint/runtime';
import { analysisFromWire, analysisToWire } from './analysis';
import { diagnosisFromWire, diagnosisToWire } from './diagnosis';
import { enumOf, wordOf } from './enums';
import { explanationFromWire, explanationToWire } from './kinds';
import * as wire from './wire';

type Bounds = Pick<Result, 'objective' | 'bound' | 'gap' | 'seconds'>;

/** A field that the protos promise, though they cannot require it. */
export function promised<T>(value: T | undefined, field: string): T {
  if (value === undefined) throw new Error(`the server's answer has no ${field}`);
  return value;
}

export function figuresToWire({ objective, bound, gap, seconds }: Bounds): wire.Figures {
  return { objective: objective ?? undefined, bound: bound ?? undefined, gap: gap ?? undefined, seconds };
}

export function figuresFromWire({ objective, bound, gap, seconds }: wire.Figures): Bounds {
  return { objective: objective ?? null, bound: bound ?? null, gap: gap ?? null, seconds };
}

export function strategyToWire({ name, reason, certificate }: Strategy): wire.Strategy {
  const kind = enumOf(wire.CertificateKind, certificate.kind);
  return { name: enumOf(wire.StrategyName, name), reason, certificate: { ...certificate, kind } };
}

export function strategyFromWire(strategy: wire.Strategy): Strategy {
  const certificate = promised(strategy.certificate, 'certificate');
  return {
    name: wordOf(wire.StrategyName, strategy.name, 'strategy.name'),
    reason: strategy.reason,
    certificate: { ...certificate, kind: wordOf(wire.CertificateKind, certificate.kind, 'certificate.kind') },
  };
}

function proofToWire({ kind }: Proof): wire.Proof {
  return { kind: enumOf(wire.ProofKind, kind === 'floating-point' ? 'floating_point' : kind) };
}

function proofFromWire(proof: wire.Proof): Proof {
  const word = wordOf(wire.ProofKind, proof.kind, 'proof.kind');
  return { kind: word === 'floating_point' ? 'floating-point' : word };
}

export function resultToWire(result: Result): wire.Result {
  return {
    ...explanationToWire(result),
    ...analysisToWire(result),
    status: enumOf(wire.ResultStatus, result.status),
    stoppedBy: enumOf(wire.StopCause, result.stoppedBy),
    ...figuresToWire(result),
    proof: result.proof && proofToWire(result.proof),
    values: new Map(Object.entries(result.values ?? {})),
    strategy: result.strategy ? strategyToWire(result.strategy) : undefined,
    trace: [...result.trace],
    incumbents: [...result.incumbents],
    bounds: [...result.bounds],
    warnings: [...result.warnings],
    nativeHighs: result.nativeHighs,
    diagnosis: result.diagnosis && diagnosisToWire(result.diagnosis),
    abridged: false,
  };
}

/** A job's result as it stands. Nothing has stopped a job that still runs. */
export type InterimResult = Omit<Result, 'stoppedBy'> & { readonly stoppedBy: Result['stoppedBy'] | null };

export function interimFromWire(result: wire.Result): InterimResult {
  if (result.stoppedBy !== wire.StopCause.UNSPECIFIED) return resultFromWire(result);
  return { ...resultFromWire({ ...result, stoppedBy: wire.StopCause.FINISHED }), stoppedBy: null };
}

export function resultFromWire(result: wire.Result): SolveResult {
  const { trace, incumbents, bounds, warnings } = result;
  const { seconds, ...figures } = figuresFromWire(result);
  return {
    formatVersion: RESULT_FORMAT_VERSION,
    status: wordOf(wire.ResultStatus, result.status, 'result.status'),
    stoppedBy: wordOf(wire.StopCause, result.stoppedBy, 'result.stopped_by'),
    ...figures,
    ...(result.proof && { proof: proofFromWire(result.proof) }),
    seconds,
    values: result.objective === undefined ? null : Object.fromEntries(result.values),
    ...explanationFromWire(result),
    ...analysisFromWire(result),
    ...(result.diagnosis && { diagnosis: diagnosisFromWire(result.diagnosis) }),
    strategy: result.strategy ? strategyFromWire(result.strategy) : null,
    trace,
    incumbents,
    bounds,
    warnings,
    ...(result.nativeHighs && { nativeHighs: result.nativeHighs }),
  } as SolveResult;
}
