import type { LpEngines } from '@nint/lp';
import type { Problem } from '@nint/model';
import type { LaneStep } from './context';

/** An LP gives way to the other lanes after this long. Each pause costs it a new factorisation. */
const TURN = 0.2;

export type LpOutcome =
  | {
      readonly status: 'optimal';
      readonly x: Float64Array;
      readonly reducedCosts: Float64Array;
      readonly duals: Float64Array;
    }
  | { readonly status: 'infeasible' | 'unbounded' | 'failed' };

/** Solves a linear problem's relaxation as a part of a lane. */
export function* solveInTurns(engines: LpEngines, problem: Problem): Generator<LaneStep, LpOutcome> {
  const program = engines.openRepeated(problem);
  try {
    let status = program.solve(TURN);
    for (; status === 'stopped'; status = program.solve(TURN)) yield 'worked';
    return status === 'optimal'
      ? { status, x: program.point(), reducedCosts: program.reducedCosts(), duals: program.duals() }
      : { status };
  } finally {
    program.dispose();
  }
}
