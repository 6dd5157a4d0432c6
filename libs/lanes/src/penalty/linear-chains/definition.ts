import { isLinear } from '@nint/model';
import { lpUnlessDiscrete, type ModelLane } from '../../model-lane';
import { penaltyLane } from '../penalty-lane';
import { ChainEngine } from './chain-engine';
import { CHAIN_PARAMETERS } from './chain-search';

export const linearChains: ModelLane = {
  method: 'linear-chains',
  description:
    'Weighted local search by ejection chains, with the rows in the objective, after ViolationLS (Davies, Didier and Perron).',
  role: 'penalty',
  strategy: 'linear',
  isLocalSearch: true,
  // Its weights are a row's own and its penalty is absolute, so it stands aside where the user asks for others.
  honours: ({ schedule, penalty }) => schedule === 'adaptive' && penalty !== 'squared',
  parameters: CHAIN_PARAMETERS,
  applies: isLinear,
  needs: lpUnlessDiscrete,
  open(context) {
    const { rounder } = context;
    const sources = {
      freshPoint: (guide?: Float64Array) => rounder.construct(guide).x,
      estimate: () => rounder.root.estimated,
    };
    return penaltyLane(context, () => new ChainEngine(context, sources), true);
  },
};
