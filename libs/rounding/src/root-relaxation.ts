import { simplexWork } from '@nint/lp';
import type { RelaxedPoint, RootEstimate } from '@nint/numerics';
import type { LaneStep, ReduceContext } from './context';
import { RootEstimator } from './root-estimate';
import { type LpOutcome, solveInTurns } from './solve-in-turns';

/** Where a cold solve is expected to take more than this share of the time budget, no search should rest on simplex. */
const AFFORDABLE_SHARE = 0.3;

/** A computation that is done once. Each lane that waits for it lends it its time. */
class SharedTask<T> {
  result: T | null = null;

  constructor(private readonly turns: Generator<LaneStep, T>) {}

  *wait(): Generator<LaneStep, T> {
    while (this.result === null) {
      const { done, value } = this.turns.next();
      if (done) this.result = value;
      else yield value;
    }
    return this.result;
  }
}

/** The LP relaxation of a linear problem, solved once for all the lanes of a thread. */
export class RootRelaxation {
  private readonly turns: Generator<LaneStep, LpOutcome>;
  private readonly simplex: SharedTask<LpOutcome>;
  private readonly estimator: RootEstimator;
  private readonly firstOrder: SharedTask<RootEstimate>;

  constructor(private readonly context: ReduceContext) {
    this.turns = solveInTurns(context.engines, context.problem);
    this.simplex = new SharedTask(this.turns);
    this.estimator = new RootEstimator(context);
    this.firstOrder = new SharedTask(this.estimator.first(this.isAffordable));
  }

  get isAffordable(): boolean {
    const { problem, clock, timeBudget } = this.context;
    return simplexWork(problem) <= clock.operationsIn(AFFORDABLE_SHARE * timeBudget);
  }

  /** By the simplex method, which may take longer than the whole solve has. */
  *solve(): Generator<LaneStep, LpOutcome> {
    // After an error in another lane's turn, the turns end with no outcome.
    const outcome = (yield* this.simplex.wait()) ?? { status: 'failed' };
    if (outcome.status === 'optimal') this.context.pool?.shareRelaxedPoint(outcome);
    return outcome;
  }

  /** By PDHG, in a small share of the time budget, and with no LP engine. The point holds the rows only roughly. */
  estimate(): Generator<LaneStep, RootEstimate> {
    return this.firstOrder.wait();
  }

  /** The newest estimate, if some lane has waited for one. */
  get estimated(): RootEstimate | null {
    return this.estimator.latest;
  }

  /** Whether this thread made the estimate. */
  get ownsEstimate(): boolean {
    return this.estimator.isOwner;
  }

  /** Improves the estimate while simplex has no optimum, within this allowance of time for all such calls. */
  refine(allowance: number): void {
    if (this.point === this.estimated) this.estimator.refine(allowance);
  }

  /** What the simplex method has concluded so far, if anything. */
  get outcome(): LpOutcome | null {
    return this.simplex.result;
  }

  /** The simplex method's optimum if any thread has one yet, or else the estimate if there is one yet. */
  get point(): RelaxedPoint | null {
    if (this.outcome?.status === 'optimal') return this.outcome;
    return this.context.pool?.relaxedPoint() ?? this.estimated;
  }

  dispose(): void {
    this.turns.return({ status: 'failed' });
  }
}
