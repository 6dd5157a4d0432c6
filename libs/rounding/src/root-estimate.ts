import { Pdhg } from '@nint/lp';
import type { RelaxedPoint } from '@nint/numerics';
import type { LaneStep, ReduceContext } from './context';

/** What another run of PDHG needs to go on from the same place. */
export interface RootEstimate extends RelaxedPoint {
  readonly duals: Float64Array;
  readonly primalWeight: number;
}

/** Rounding gains little from errors below this. */
const TOLERANCE = 1e-3;
const MAX_ITERATIONS = 10_000;
/** The share of the time budget that it may take. */
const TIME_SHARE = 0.05;
/** The errors are measured this often, or on a large problem after about ten milliseconds. */
const STEP_ITERATIONS = 128;
const LEAST_STEP_ITERATIONS = 16;
const STEP_OPERATIONS = 5e6;

/** Solves a linear problem's relaxation roughly by PDHG, as a part of a lane. */
export function* estimateRoot({ problem, clock, timeBudget }: ReduceContext): Generator<LaneStep, RootEstimate> {
  const pdhg = new Pdhg(problem, clock);
  const affordable = Math.ceil(STEP_OPERATIONS / pdhg.iterationCost);
  const iterations = Math.max(LEAST_STEP_ITERATIONS, Math.min(STEP_ITERATIONS, affordable));
  for (let spent = 0; spent < TIME_SHARE * timeBudget && pdhg.iterations < MAX_ITERATIONS;) {
    yield 'worked';
    const began = clock.now();
    pdhg.advance(iterations);
    const { primal, dual, gap } = pdhg.errors();
    if (Math.max(primal, dual, gap) < TOLERANCE) break;
    spent += clock.now() - began;
  }
  return { x: pdhg.point(), reducedCosts: pdhg.reducedCosts(), duals: pdhg.duals(), primalWeight: pdhg.primalWeight };
}
