import { isLinear } from '@nint/model';
import type { ModelLane } from '../../model-lane';
import { PENALTY_PARAMETERS, penaltyLane } from '../penalty-lane';
import { BinaryEngine } from './binary-engine';

export const binary: ModelLane = {
  method: 'binary',
  description:
    'Frank-Wolfe steps over the rows with integrality in the objective, a relative of the feasibility pump (Fischetti, Glover and Lodi).',
  role: 'penalty',
  strategy: 'binary',
  parameters: PENALTY_PARAMETERS,
  applies: () => true,
  needs: () => 'lp',
  *open(context) {
    // The engine's first LP is the root relaxation, whose basis it then takes over.
    if (isLinear(context.problem) && context.engines.hasHighs) yield* context.rounder.root.solve();
    yield* penaltyLane(context, () => new BinaryEngine(context));
  },
};
