import { status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { isGrpcError } from '@nint/api/channel';
import { Signal, type Candidate, pause } from '@nint/jobs';
import type { Runtime } from '../host/runtime';
import type { Offer, OfferContext } from './offer';

/** Offers are at least this far apart, and never take more than half the time. Only the best that waits is sent. */
const LEAST_GAP_MILLISECONDS = 25;
const RETRY_MILLISECONDS = 200;
const IDLE_MILLISECONDS = 60_000;
/** Once a task is leaving, rounding has this long to take its last candidate. */
const LAST_CHANCE_MILLISECONDS = 1000;
/** These say that the candidate itself is the trouble, if they come this often in a row. Any other error is waited out. */
const REFUSALS = [status.INVALID_ARGUMENT, status.RESOURCE_EXHAUSTED, status.INTERNAL];
const MAX_REFUSALS = 3;

/** Carries one run's candidates to the rounding service, however long that is away. */
export class CandidateSender {
  private readonly wakeUp = new Signal();
  private readonly finishing = new AbortController();
  private readonly abandoned = new AbortController();
  private readonly delivering: Promise<void>;
  private waiting: Candidate | null = null;
  private refusal: Error | null = null;

  constructor(
    private readonly runtime: Runtime,
    private readonly toRounding: Offer,
    private readonly origin: Omit<OfferContext, 'signal'>,
  ) {
    this.delivering = this.deliver();
  }

  send(candidate: Candidate): void {
    if (candidate.objective < (this.waiting?.objective ?? Infinity)) this.waiting = candidate;
    this.wakeUp.notify();
  }

  /** Waits for the last delivery. Returns the candidate that could not be delivered soon after `leaving` aborted. */
  async finish(leaving: AbortSignal): Promise<Candidate | null> {
    let timer: NodeJS.Timeout | undefined;
    const hurry = (): void => void (timer = setTimeout(() => this.abandoned.abort(), LAST_CHANCE_MILLISECONDS));
    if (leaving.aborted) hurry();
    else leaving.addEventListener('abort', hurry);
    this.finishing.abort();
    await this.delivering;
    leaving.removeEventListener('abort', hurry);
    clearTimeout(timer);
    if (this.refusal) throw this.refusal;
    return this.waiting;
  }

  private async deliver(): Promise<void> {
    const { signal } = this.abandoned;
    for (let failures = 0, refusals = 0; !signal.aborted && (this.waiting || !this.finishing.signal.aborted);) {
      const candidate = this.waiting;
      if (!candidate) {
        await this.wakeUp.wait(IDLE_MILLISECONDS, this.finishing.signal);
        continue;
      }
      const began = performance.now();
      try {
        await this.offer(candidate);
        failures = refusals = 0;
        if (this.waiting === candidate) this.waiting = null;
        await pause(Math.max(LEAST_GAP_MILLISECONDS, performance.now() - began), this.finishing.signal);
      } catch (error) {
        if (!isGrpcError(error)) return;
        this.runtime.metrics.failedOffers.inc();
        // Only the channel's own words are sure to hold nothing of the model.
        if (failures++ === 0) this.warn(error.code === status.UNAVAILABLE ? error.details : status[error.code]);
        refusals = REFUSALS.includes(error.code) ? refusals + 1 : 0;
        if (refusals === MAX_REFUSALS)
          return void (this.refusal = new Error(`rounding refused its solution: ${error.details}`));
        await pause(RETRY_MILLISECONDS, signal);
      }
    }
  }

  private async offer({ x, source, seconds }: Candidate): Promise<void> {
    const point = new Uint8Array(x.buffer, x.byteOffset, x.byteLength);
    const request = { jobId: this.origin.job.id, point, source, seconds };
    const verdict = await this.toRounding(request, { ...this.origin, signal: this.abandoned.signal });
    if (verdict === wire.Verdict.INFEASIBLE) this.warn(`a point from ${source} did not verify`);
  }

  private warn(trouble: string): void {
    this.runtime.log.warn({ job: this.origin.job.id, trouble }, 'rounding did not take a candidate');
  }
}
