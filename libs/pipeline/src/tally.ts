import { improves, inUserSense, type Model, OPTIMALITY_GAP, relativeGap } from '@nint/model';
import type { Conclusion } from '@nint/reduce';
import type { Strategy } from '@nint/reformulate';
import type { LaneEvent } from './messages';
import {
  type IncumbentEntry,
  type Progress,
  type Result,
  RESULT_FORMAT_VERSION,
  type Status,
  type StopCause,
  type TraceEntry,
} from './result';

/** A bound may pass a verified solution by this much, relative, through the tolerances alone. Beyond, it is wrong. */
const BOUND_SLACK = 1e-5;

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
        return 'bound';
      case 'stage':
        this.trace.push({ ...event.entry, value: this.forUser(event.entry.value) });
        return 'stage';
      case 'warning':
        this.warnings.push(event.message);
        return null;
    }
  }

  progress(event: Progress['event']): Progress {
    const source = this.incumbents.at(-1)?.source ?? null;
    return { event, ...this.figures(), source, stage: this.trace.at(-1) ?? null };
  }

  result(stoppedBy: StopCause): Result {
    const { model, best, strategy, trace, incumbents } = this;
    const status = this.status();
    const hasAnswer = model && best && status !== 'unbounded';
    const figures = this.figures();
    return {
      formatVersion: RESULT_FORMAT_VERSION,
      status,
      stoppedBy,
      ...figures,
      ...(status === 'unbounded' || status === 'infeasible' ? { objective: null, bound: null, gap: null } : {}),
      values: hasAnswer ? Object.fromEntries(model.variableNames.map((name, j) => [name, best.x[j] + 0])) : null,
      strategy,
      trace,
      incumbents,
      warnings: [...(model?.warnings ?? []), ...this.warnings],
    };
  }

  status(): Status {
    if (this.conclusion === 'unbounded') return 'unbounded';
    if (!this.best) return this.conclusion === 'infeasible' ? 'infeasible' : 'no_solution';
    return relativeGap(this.best.objective, this.trustedBound()) <= OPTIMALITY_GAP ? 'optimal' : 'feasible';
  }

  private trustedBound(): number {
    const objective = this.best?.objective ?? Infinity;
    return this.bound > objective + BOUND_SLACK * Math.max(1, Math.abs(objective))
      ? -Infinity
      : Math.min(this.bound, objective);
  }

  private figures(): Pick<Result, 'objective' | 'bound' | 'gap' | 'seconds'> {
    const { best } = this;
    const bound = this.trustedBound();
    return {
      objective: best && this.forUser(best.objective),
      bound: bound > -Infinity ? this.forUser(bound) : null,
      gap: best && bound > -Infinity ? relativeGap(best.objective, bound) : null,
      seconds: this.seconds(),
    };
  }

  private forUser(value: number): number {
    return inUserSense(this.model?.sense ?? 'min', value) + 0;
  }
}
