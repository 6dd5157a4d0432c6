import { simplexWork } from '@nint/lp';
import { isLinear } from '@nint/model';
import type { ModelContext, ModelLane } from '../../model-lane';
import { firstOrderLane } from '../first-order/first-order-engine';
import { PENALTY_PARAMETERS, penaltyLane } from '../penalty-lane';
import { BinaryEngine } from './binary-engine';

/** A run takes dozens of LPs, so the simplex method is slow if the first should take this share of the time budget. */
const SLOW_ROOT_SHARE = 0.01;
/** Below this many operations an LP is quick, however short the solve. */
const QUICK_ROOT = 1e7;

function isSimplexSlow({ problem, clock, timeBudget }: ModelContext): boolean {
  return simplexWork(problem) > Math.max(QUICK_ROOT, clock.operationsIn(SLOW_ROOT_SHARE * timeBudget));
}

export const binary: ModelLane = {
  method: 'binary',
  description:
    'Frank-Wolfe steps over the rows with integrality in the objective, by simplex or by restarted PDHG: a relative of the feasibility pump (Fischetti, Glover and Lodi).',
  role: 'penalty',
  strategy: 'binary',
  firstSolutionBoost: 4,
  parameters: PENALTY_PARAMETERS,
  applies: () => true,
  needs: () => 'lp',
  *open(context) {
    const { problem } = context;
    if (isLinear(problem) && problem.integer.includes(1) && isSimplexSlow(context)) {
      return yield* firstOrderLane(context, 'binary');
    }
    // The engine's first LP is the root relaxation, whose basis it then takes over.
    if (isLinear(problem) && context.engines.hasHighs) yield* context.rounder.root.solve();
    yield* penaltyLane(context, () => new BinaryEngine(context));
  },
};
