import { inUserSense, type Sense } from '@nint/model';
import type { Analysis, Conflict, LaneEvent, RunEnd, Strategy, TraceEntry } from '@nint/problems/common';
import type { Instance } from '@nint/problems/kinds';
import { appendBound, assembleResult } from './assemble-result';
import { figuresOf, type ObjectiveBounds } from './bounds';
import type { BoundEntry, IncumbentEntry, Progress, Result, SolveResult, StopCause } from './result';
import {
  foldBound,
  foldEnd,
  foldFindings,
  foldProof,
  foldStop,
  isImprovement,
  objectiveBoundsOf,
  type SolveState,
} from './solve-state';

/** Holds the state and the history of a local solve. */
export class ResultBuilder {
  instance: Instance | null = null;
  strategy: Strategy | null = null;
  /** The point of the best solution. */
  x: Float64Array | null = null;
  wantsDuals = false;
  readonly warnings: string[] = [];
  private readonly state: SolveState = { best: null, bound: null, conclusion: null };
  private readonly trace: TraceEntry[] = [];
  private readonly incumbents: IncumbentEntry[] = [];
  private readonly bounds: BoundEntry[] = [];
  private conflict: Conflict | null = null;
  private analysis: Analysis | null = null;

  constructor(private readonly seconds: () => number) {}

  /** Returns the kind of progress that the event makes, if any. */
  note(event: LaneEvent): Progress['event'] | null {
    switch (event.type) {
      case 'solution':
        if (!isImprovement(this.state, event.objective)) return null;
        [this.state.best, this.x] = [event, event.x];
        this.incumbents.push({
          seconds: this.seconds(),
          objective: this.forUser(event.objective),
          source: event.source,
        });
        return 'incumbent';
      case 'bound':
        if (!foldBound(this.state, event.bound, event.proof)) return null;
        this.recordBound();
        return 'bound';
      case 'proof':
        foldProof(this.state, event.proof);
        return null;
      case 'stage':
        this.trace.push({ ...event.entry, value: this.forUser(event.entry.value) });
        return 'stage';
      case 'conflict':
        this.conflict ??= event.conflict;
        return null;
      case 'analysis':
        this.analysis = event.analysis;
        return null;
      case 'findings':
        foldFindings(this.state, event.findings);
        return null;
      case 'native':
        this.state.nativeHighs = event.version;
        return null;
      case 'warning':
        this.warnings.push(event.message);
        return null;
    }
  }

  noteEnd(end: RunEnd): void {
    foldEnd(this.state, end);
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
    const { state, sense, instance, x, conflict, strategy, trace, incumbents, bounds } = this;
    foldStop(state);
    return assembleResult({
      ...{ state, sense, instance, x, conflict, strategy, trace, incumbents, bounds, stoppedBy },
      analysis: this.analysis,
      wantsDuals: this.wantsDuals,
      seconds: this.seconds(),
      warnings: [...(instance?.warnings ?? []), ...this.warnings],
    });
  }

  objectiveBounds(): ObjectiveBounds {
    return objectiveBoundsOf(this.state, this.sense);
  }

  private get sense(): Sense {
    return this.instance?.sense ?? 'min';
  }

  private recordBound(): void {
    const { bound } = figuresOf(this.objectiveBounds());
    if (bound !== null) appendBound(this.bounds, { seconds: this.seconds(), bound });
  }

  private forUser(value: number): number {
    return inUserSense(this.sense, value) + 0;
  }
}

/** The result of a solve that was cancelled before its model was read. */
export function unbegunResult(): SolveResult {
  return new ResultBuilder(() => 0).result('cancel') as SolveResult;
}
