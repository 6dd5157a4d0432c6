import type { LpEngines } from '@nint/lp';
import type { Problem } from '@nint/model';
import type { LaneStep } from './context';
import { type LpOutcome, solveInTurns } from './solve-in-turns';

/** The LP relaxation of a linear problem, solved once for all the lanes of a thread. */
export class RootRelaxation {
  private readonly turns: Generator<LaneStep, LpOutcome>;
  private outcome: LpOutcome | null = null;

  constructor(engines: LpEngines, problem: Problem) {
    this.turns = solveInTurns(engines, problem);
  }

  /** Each lane that waits for it lends it its time. */
  *solve(): Generator<LaneStep, LpOutcome> {
    while (this.outcome === null) {
      const { done, value } = this.turns.next();
      if (done) this.outcome = value ?? { status: 'failed' };
      else yield value;
    }
    return this.outcome;
  }

  dispose(): void {
    this.turns.return({ status: 'failed' });
  }
}
