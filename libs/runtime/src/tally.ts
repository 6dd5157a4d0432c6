import { improves, inUserSense, type Model } from '@nint/model';
import type { Conflict } from '@nint/problems/kinds';
import type { Strategy } from '@nint/problems/model';
import type { Conclusion } from '@nint/rounding';
import { diagnosisOf, explains, type Findings, latestFindings } from './diagnosis/diagnosis';
import type { LaneEvent } from './messages';
import { valuesOf } from './named-point';
import {
  type BoundEntry,
  type IncumbentEntry,
  type Progress,
  type Result,
  RESULT_FORMAT_VERSION,
  type StopCause,
  type TraceEntry,
} from './result';
import { explanationOf, schedulingOf } from './scheduling/scheduled';
import { figuresOf, type Standing, verdictOf } from './standing';

/** A bound that rises again within this share of the time so far replaces its last entry. */
const BOUND_THINNING = 0.02;

/** Gathers what the lanes tell into a result. */
export class Tally {
  model: Model | null = null;
  strategy: Strategy | null = null;
  conclusion: Conclusion | null = null;
  readonly warnings: string[] = [];
  private best: { x: Float64Array; objective: number } | null = null;
  private bound = -Infinity;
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
        this.bound = event.bound;
        this.recordBound();
        return 'bound';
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
    return { event, ...figuresOf(this.standing()), seconds: this.seconds(), source, stage: this.trace.at(-1) ?? null };
  }

  result(stoppedBy: StopCause): Result {
    const { model, best, strategy, trace, incumbents, conflict, findings } = this;
    // Only a proof is explained by a conflict, so the proof counts even if the run ends before its explanation does.
    if (findings?.kind === 'conflict') this.conclusion ??= 'infeasible';
    const { status, ...figures } = verdictOf(this.standing());
    return {
      formatVersion: RESULT_FORMAT_VERSION,
      status,
      stoppedBy,
      ...figures,
      seconds: this.seconds(),
      values: model && best && status !== 'unbounded' ? valuesOf(model.variableNames, best.x) : null,
      ...(model && best && explanationOf(model.problem, best.x)),
      ...(conflict && status === 'infeasible' && { conflict }),
      ...(model &&
        !schedulingOf(model.problem) &&
        explains(findings, status) && { diagnosis: diagnosisOf(model, findings) }),
      strategy,
      trace,
      incumbents,
      bounds: figures.bound === null ? [] : this.bounds,
      warnings: [...(model?.warnings ?? []), ...this.warnings],
    };
  }

  standing(): Standing {
    const { model, best, bound, conclusion } = this;
    const objective = best?.objective ?? null;
    return { sense: model?.sense ?? 'min', objective, bound: bound > -Infinity ? bound : null, conclusion };
  }

  private recordBound(): void {
    const [seconds, { bound }] = [this.seconds(), figuresOf(this.standing())];
    if (bound === null) return;
    if (seconds < (1 + BOUND_THINNING) * (this.bounds.at(-2)?.seconds ?? 0)) this.bounds.pop();
    this.bounds.push({ seconds, bound });
  }

  private forUser(value: number): number {
    return inUserSense(this.model?.sense ?? 'min', value) + 0;
  }
}

/** The result of a solve that was cancelled before its model was read. */
export function unbegunResult(): Result {
  return new Tally(() => 0).result('cancel');
}
