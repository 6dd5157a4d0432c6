import { hasExpressions } from '@nint/model';
import { Random } from '@nint/numerics';
import type { Repair } from '@nint/rounding';
import type { SearchContext } from './engine';
import { JumpEngine } from './linear-jump/jump-engine';
import { TapedAnnealEngine } from './nonlinear/taped-anneal-engine';
import { SCHEDULES } from './schedule';

/** The rounding stage's repair: a short weighted local search, which is set up at its first use. */
export function repairBySearch(context: SearchContext, seed: number): Repair {
  const Repairer = hasExpressions(context.problem) ? TapedAnnealEngine : JumpEngine;
  let repairer: InstanceType<typeof Repairer> | undefined;
  return (x, operations) => {
    repairer ??= new Repairer({ ...context, random: new Random(seed), schedule: SCHEDULES.adaptive, penalty: 'auto' });
    return repairer.repair(x, operations);
  };
}
