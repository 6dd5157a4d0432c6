import type { DiagnosisKind, Findings } from '@nint/problems/common';
import type { Status } from './result';

const STATUS_OF: Record<DiagnosisKind, Status> = {
  conflict: 'infeasible',
  broken_rows: 'no_solution',
  ray: 'unbounded',
};

/** Another thread may still tell of broken rows after a proof. */
export function latestFindings(known: Findings | undefined, heard: Findings): Findings {
  return known && known.kind !== 'broken_rows' && heard.kind === 'broken_rows' ? known : heard;
}

export function explains(findings: Findings | undefined, status: Status): findings is Findings {
  return findings !== undefined && STATUS_OF[findings.kind] === status;
}
