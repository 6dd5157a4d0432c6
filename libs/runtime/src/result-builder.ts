import { improves, inUserSense, type ProofKind } from '@nint/model';
import type { Conflict, Findings, LaneEvent, Strategy, TraceEntry } from '@nint/problems/common';
import { type Instance, kindNamed } from '@nint/problems/kinds';
import type { Conclusion } from '@nint/rounding';
import { explains, latestFindings } from './findings';
import {
  type BoundEntry,
  type IncumbentEntry,
  type Progress,
  type Result,
  RESULT_FORMAT_VERSION,
  type StopCause,
} from './result';
import { figuresOf, type ObjectiveBounds, verdictOf } from './bounds';

/** A bound that rises again within this share of the time so far replaces its last entry. */
const BOUND_THINNING = 0.02;

/** Gathers what the lanes tell into a result. */
export class ResultBuilder {
  instance: Instance | null = null;
  strategy: Strategy | null = null;
  conclusion: Conclusion | null = null;
  readonly warnings: string[] = [];
  private best: { x: Float64Array; objective: number } | null = null;
  private bound = -Infinity;
  private boundProof: ProofKind | undefined;
  private conclusionProof: ProofKind | undefined;
  private readonly trace: TraceEntry[] = [];
  private readonly incumbents: IncumbentEntry[] = [];
  private readonly bounds: BoundEntry[] = [];
  private conflict: Conflict | null = null;
  private findings: Findings | undefined;

  constructor(private readonly seconds: () => number) {}

  /** Returns the kind of progress that the event makes, if any. */
  note(event: LaneEvent): Progress['event'] | null {
    switch (event.type) {
      case 'solution':
        if (this.best && !improves(event.objective, this.best.objective)) return null;
        this.best = event;
        this.incumbents.push({
          seconds: this.seconds(),
          objective: this.forUser(event.objective),
          source: event.source,
        });
        return 'incumbent';
      case 'bound':
        if (event.bound <= this.bound) return null;
        [this.bound, this.boundProof] = [event.bound, event.proof];
        this.recordBound();
        return 'bound';
      case 'proof':
        this.conclusionProof ??= event.proof;
        return null;
      case 'stage':
        this.trace.push({ ...event.entry, value: this.forUser(event.entry.value) });
        return 'stage';
      case 'conflict':
        this.conflict ??= event.conflict;
        return null;
      case 'findings':
        this.findings = latestFindings(this.findings, event.findings);
        return null;
      case 'warning':
        this.warnings.push(event.message);
        return null;
    }
  }

  progress(event: Progress['event']): Progress {
    const source = this.incumbents.at(-1)?.source ?? null;
    return {
      event,
      ...figuresOf(this.objectiveBounds()),
      seconds: this.seconds(),
      source,
      stage: this.trace.at(-1) ?? null,
    };
  }

  result(stoppedBy: StopCause): Result {
    const { instance, best, strategy, trace, incumbents, conflict, findings } = this;
    const kind = instance && kindNamed(instance.kind);
    // Only a proof is explained by a conflict, so the proof counts even if the run ends before its explanation does.
    if (findings?.kind === 'conflict') this.conclusion ??= 'infeasible';
    const { status, ...figures } = verdictOf(this.objectiveBounds());
    return {
      formatVersion: RESULT_FORMAT_VERSION,
      status,
      stoppedBy,
      ...figures,
      seconds: this.seconds(),
      values: null,
      ...(instance && best && status !== 'unbounded' && kind?.explain(instance, best.x)),
      ...(conflict && status === 'infeasible' && { conflict }),
      ...(instance && kind?.diagnose && explains(findings, status) && { diagnosis: kind.diagnose(instance, findings) }),
      strategy,
      trace,
      incumbents,
      bounds: figures.bound === null ? [] : this.bounds,
      warnings: [...(instance?.warnings ?? []), ...this.warnings],
    };
  }

  objectiveBounds(): ObjectiveBounds {
    const { instance, best, bound, conclusion, boundProof, conclusionProof } = this;
    const objective = best?.objective ?? null;
    return {
      sense: instance?.sense ?? 'min',
      objective,
      bound: bound > -Infinity ? bound : null,
      conclusion,
      boundProof,
      conclusionProof,
    };
  }

  private recordBound(): void {
    const [seconds, { bound }] = [this.seconds(), figuresOf(this.objectiveBounds())];
    if (bound === null) return;
    if (seconds < (1 + BOUND_THINNING) * (this.bounds.at(-2)?.seconds ?? 0)) this.bounds.pop();
    this.bounds.push({ seconds, bound });
  }

  private forUser(value: number): number {
    return inUserSense(this.instance?.sense ?? 'min', value) + 0;
  }
}

/** The result of a solve that was cancelled before its model was read. */
export function unbegunResult(): Result {
  return new ResultBuilder(() => 0).result('cancel');
}
