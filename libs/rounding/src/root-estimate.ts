import { Pdhg } from '@nint/lp';
import type { RootEstimate } from '@nint/numerics';
import type { LaneStep, ReduceContext } from './context';

/** A first estimate ends at this error. Where simplex will not replace it, it must be closer, and is refined later. */
const TOLERANCE = { beforeSimplex: 1e-3, alone: 1e-4, refined: 1e-5 };
const MAX_ITERATIONS = 10_000;
/** The shares of the time budget that its counted work and its true time may take, and that its refinements may. */
const SHARES = { work: 0.05, time: 0.1, refining: 0.1 };
/** A thread waits for another one's estimate for this share of the time budget, and then makes its own. */
const WAITING_SHARE = 0.4;
/** The errors are measured this often, or on a large problem after about ten milliseconds. */
const STEP = { most: 128, least: 16, operations: 5e6 };
/** One refinement. Shorter ones would only make what was derived from the last one stale. */
const REFINEMENT = { most: 2048, operations: 5e7 };

/** Solves a linear problem's relaxation roughly by PDHG. The first thread that asks does so for all. */
export class RootEstimator {
  private pdhg: Pdhg | null = null;
  private own: RootEstimate | null = null;
  private error = Infinity;
  private refiningTime = 0;

  constructor(private readonly context: ReduceContext) {}

  /** The same object until it is refined. */
  get latest(): RootEstimate | null {
    return this.own ?? this.context.pool?.rootEstimate?.read() ?? null;
  }

  get isOwner(): boolean {
    return this.own !== null;
  }

  *first(awaitsSimplex: boolean): Generator<LaneStep, RootEstimate> {
    const { problem, clock, timeBudget, pool } = this.context;
    if (pool?.rootEstimate?.claim() === false)
      for (const end = clock.now() + WAITING_SHARE * timeBudget; clock.now() < end; yield 'idle')
        if (this.latest) return this.latest;

    const pdhg = (this.pdhg = new Pdhg(problem, clock));
    const step = Math.max(STEP.least, Math.min(STEP.most, Math.ceil(STEP.operations / pdhg.iterationCost)));
    const limit = Math.min(MAX_ITERATIONS, clock.operationsIn(SHARES.work * timeBudget) / pdhg.iterationCost);
    const tolerance = awaitsSimplex ? TOLERANCE.beforeSimplex : TOLERANCE.alone;
    for (let spent = 0; spent < SHARES.time * timeBudget && pdhg.iterations < limit && this.error >= tolerance;) {
      yield 'worked';
      spent += this.advance(pdhg, step);
    }
    return this.publish(pdhg);
  }

  /** Takes one step further, on the thread that made the estimate, if all such steps have taken less than `allowance`. */
  refine(allowance: number): void {
    const { pdhg, context } = this;
    const isDue = this.refiningTime < Math.min(allowance, SHARES.refining * context.timeBudget);
    if (!pdhg || !this.own || !isDue || this.error < TOLERANCE.refined) return;
    const iterations = Math.min(REFINEMENT.most, Math.ceil(REFINEMENT.operations / pdhg.iterationCost));
    this.refiningTime += this.advance(pdhg, iterations);
    this.publish(pdhg);
  }

  /** Returns the time that it took. */
  private advance(pdhg: Pdhg, iterations: number): number {
    const { clock } = this.context;
    const began = clock.now();
    pdhg.advance(iterations);
    const { primal, dual, gap } = pdhg.errors();
    this.error = Math.max(primal, dual, gap);
    return clock.now() - began;
  }

  private publish(pdhg: Pdhg): RootEstimate {
    const { primalWeight } = pdhg;
    this.own = { x: pdhg.point(), reducedCosts: pdhg.reducedCosts(), duals: pdhg.duals(), primalWeight };
    this.context.pool?.rootEstimate?.write(this.own);
    return this.own;
  }
}
