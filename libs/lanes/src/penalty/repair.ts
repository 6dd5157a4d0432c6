import { hasExpressions, isLinear } from '@nint/model';
import { Random } from '@nint/numerics';
import type { Repair } from '@nint/rounding';
import type { SearchContext } from './engine';
import { ChainEngine } from './linear-chains/chain-engine';
import { JumpEngine } from './linear-jump/jump-engine';
import { TapedAnnealEngine } from './nonlinear/taped-anneal-engine';
import { SCHEDULES } from './schedule';

function openRepairer(context: SearchContext): { repair: Repair } {
  if (isLinear(context.problem))
    return new ChainEngine(context, { freshPoint: () => context.scaling.boxLower, estimate: () => null });
  return new (hasExpressions(context.problem) ? TapedAnnealEngine : JumpEngine)(context);
}

/** The rounding stage's repair: a short weighted local search, which is set up at its first use. */
export function repairBySearch(context: SearchContext, seed: number): Repair {
  let repairer: { repair: Repair } | undefined;
  return (x, operations) => {
    repairer ??= openRepairer({ ...context, random: new Random(seed), schedule: SCHEDULES.adaptive, penalty: 'auto' });
    return repairer.repair(x, operations);
  };
}
