import type { wire } from '@nint/api';
import type { JobRecord } from '@nint/jobs';

export interface OfferContext {
  readonly job: JobRecord;
  readonly traceparent: string | null;
  readonly signal: AbortSignal;
}

/** Hands a candidate to rounding. */
export type Offer = (request: wire.OfferCandidateRequest, context: OfferContext) => Promise<wire.Verdict>;
