import type { StrategyName } from '@nint/export';
import type { Profile } from '@nint/presolve';
import type { PlanOptions } from './plan';

export type ScheduleName = 'adaptive' | 'geometric';

const STRATEGY_OF = {
  'linear-jump': 'linear',
  'linear-anneal': 'linear',
  binary: 'binary',
  both: 'both',
} as const satisfies Record<string, StrategyName>;

export type PenaltyMethod = keyof typeof STRATEGY_OF;
export type LaneMethod =
  | PenaltyMethod
  | 'exchange'
  | 'neighbourhoods'
  | 'dense-tree'
  | 'plateau'
  | 'tabu'
  | 'branch-and-cut'
  | 'relaxation-bound'
  | 'dual-bound';

export interface LanePlan {
  /** Unique in its plan: the method and the thread's number, from 1. */
  readonly name: string;
  readonly method: LaneMethod;
  readonly schedule: ScheduleName;
  readonly seed: number;
  readonly thread: number;
  /** The lane's part of its thread's time, relative to the others there, until results say otherwise. */
  readonly share: number;
}

/** A forced strategy's searches also take the time of those that it rules out. */
const FORCED_FACTOR = 2;

type Shares = Partial<Record<LaneMethod, number>>;

/** Jumps and neighbourhoods need the rows to be at most quadratic, so a model with expressions has neither. */
function expressionShares({ hasContinuous, hasIntegers, hasRows }: Profile): Shares {
  if (!hasContinuous) return { 'linear-anneal': 7, both: 2, ...(hasRows && { binary: 1 }) };
  if (!hasIntegers) return { both: 4, 'linear-anneal': 4, ...(hasRows && { binary: 1 }) };
  return { both: 2, 'linear-anneal': 4.5, ...(hasRows && { binary: 1.5 }), exchange: 2 };
}

/** Each kind of model favours the methods that find its best answers; the others keep a little time to surprise. */
function searchShares(profile: Profile): Shares {
  if (profile.hasExpressions) return expressionShares(profile);
  const quadratic = profile.quadraticObjective || profile.quadraticRows;
  if (!profile.hasRows) return { both: 4, 'linear-anneal': 4 };
  if (profile.hasContinuous && quadratic) {
    return { 'linear-anneal': 2, binary: 1, both: 1, 'linear-jump': 0.5, exchange: 3, neighbourhoods: 3 };
  }
  if (profile.hasContinuous) {
    return { 'linear-jump': 1.5, binary: 2, 'linear-anneal': 0.3, exchange: 0.3, neighbourhoods: 6, 'dense-tree': 4 };
  }
  if (quadratic && profile.onlyChoices)
    return profile.hasAssignment ? { 'linear-anneal': 3, tabu: 5 } : { 'linear-anneal': 8 };
  if (quadratic) return { 'linear-anneal': 6, 'linear-jump': 2, both: 0.5, binary: 0.5, neighbourhoods: 1.5 };
  if (profile.isStableSet) return { plateau: 6, 'linear-jump': 4, 'linear-anneal': 1 };
  if (profile.packsOrCovers) return { 'linear-jump': 8, 'linear-anneal': 1, binary: 0.3, neighbourhoods: 1 };
  return { 'linear-jump': 2.5, binary: 2, 'linear-anneal': 0.3, neighbourhoods: 5, 'dense-tree': 4 };
}

/** The proving lane's share on its thread, where the search lanes have about 10 together. Other threads let it grow. */
function proofShare(profile: Profile, threads: number): number {
  if (profile.quadraticObjective || profile.quadraticRows || profile.hasExpressions) return Math.min(threads, 2);
  return (profile.packsOrCovers ? 3 : 4) * Math.min(threads, 8) ** 1.5;
}

/** The dual bounds of a quadratic model take at most about a tenth of all the time, on the first thread, until they settle. */
function boundLanes(profile: Profile, threads: number): [LaneMethod, number][] {
  return profile.quadraticObjective || profile.quadraticRows ? [['dual-bound', (Math.min(threads, 8) + 1) / 2]] : [];
}

export function isPenaltyMethod(method: LaneMethod): method is PenaltyMethod {
  return method in STRATEGY_OF;
}

/** Every thread runs each search with its own seed; the first thread also runs the proving lane. */
export function planLanes(profile: Profile, strategy: StrategyName, options: PlanOptions): LanePlan[] {
  const shares = searchShares(profile);
  const ownMethods = (Object.keys(STRATEGY_OF) as PenaltyMethod[]).filter((method) => STRATEGY_OF[method] === strategy);
  const isOwn = (method: LaneMethod): boolean => isPenaltyMethod(method) && STRATEGY_OF[method] === strategy;
  const forced = options.strategy !== 'auto';
  if (forced) for (const method of ownMethods) shares[method] = FORCED_FACTOR * (shares[method] ?? 1);
  if (profile.hasExpressions) delete shares['linear-jump'];
  const mayBranch = profile.hasIntegers && !options.penaltyOnly;
  const searches = (Object.entries(shares) as [LaneMethod, number][]).filter(([method]) =>
    isPenaltyMethod(method) ? !forced || isOwn(method) : mayBranch,
  );
  // The strategy's own searches come first.
  searches.sort(([a], [b]) => Number(isOwn(b)) - Number(isOwn(a)));
  const proof: [LaneMethod, number] = options.penaltyOnly
    ? ['relaxation-bound', 1]
    : ['branch-and-cut', proofShare(profile, options.threads)];

  const lanes: LanePlan[] = [];
  for (let thread = 0; thread < options.threads; thread++) {
    for (const [method, share] of thread === 0
      ? [...searches, proof, ...boundLanes(profile, options.threads)]
      : searches) {
      const seed = (options.seed % 2 ** 40) * 4099 + lanes.length;
      lanes.push({ name: `${method}-${thread + 1}`, method, schedule: options.schedule, seed, thread, share });
    }
  }
  return lanes;
}
