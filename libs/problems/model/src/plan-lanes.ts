import type { StrategyName } from '@nint/export';
import {
  checkSelection,
  isSelected,
  type LanePlan,
  laneSeed,
  type LaneSelection,
  MODEL_LANES,
  modelLane,
  proofShares,
  type ScheduleName,
  searchShares,
  threadRole,
} from '@nint/lanes';
import type { Problem } from '@nint/model';
import type { Profile } from '@nint/presolve';

export interface LaneOptions extends LaneSelection {
  readonly strategy: StrategyName | 'auto';
  readonly schedule: ScheduleName;
  readonly penaltyOnly: boolean;
  readonly seed: number;
  readonly threads: number;
}

type Share = readonly [method: string, share: number];

/** A forced strategy's searches also take the time of those that it rules out. */
const FORCED_FACTOR = 2;
/** The share of a lane that is asked for, by name or by its strategy, where the table has none. */
const DEFAULT_SHARE = 1;

/** Whether the options let a lane run at all, whatever `--lanes` says. */
function isAllowed(method: string, profile: Profile, options: LaneOptions): boolean {
  const { role, strategy, honours } = modelLane(method);
  if (honours && !honours(options)) return false;
  if (role === 'penalty') return options.strategy === 'auto' || strategy === options.strategy;
  if (role === 'heuristic')
    return (profile.hasIntegers || profile.hasExpressions || profile.hasNonlinearRows) && !options.penaltyOnly;
  return !options.penaltyOnly || method in proofShares(profile, options.threads, false);
}

/** The table's searches, with those that the options ask for. The strategy's own come first. */
function searchesOf(profile: Profile, strategy: StrategyName, options: LaneOptions): Share[] {
  const shares = { ...searchShares(profile) };
  for (const { method, role, strategy: own } of MODEL_LANES) {
    if (own === options.strategy) shares[method] = FORCED_FACTOR * (shares[method] ?? DEFAULT_SHARE);
    if (role !== 'proof' && options.lanes?.includes(method)) shares[method] ??= DEFAULT_SHARE;
  }
  const isOwn = ([method]: Share): number => Number(modelLane(method).strategy === strategy);
  return Object.entries(shares).sort((a, b) => isOwn(b) - isOwn(a));
}

function proofsOf(profile: Profile, options: LaneOptions): Share[] {
  const shares = { ...proofShares(profile, options.threads, !options.penaltyOnly) };
  for (const { method, role } of MODEL_LANES)
    if (role === 'proof' && options.lanes?.includes(method)) shares[method] ??= DEFAULT_SHARE;
  return Object.entries(shares);
}

/** The threads run the searches, each by its role and with its own seed; the first thread also runs the proving lanes. */
export function planLanes(
  problem: Problem,
  profile: Profile,
  strategy: StrategyName,
  options: LaneOptions,
): LanePlan[] {
  const isUsable = (method: string): boolean =>
    isAllowed(method, profile, options) && modelLane(method).applies(problem);
  const runs = ([method]: Share): boolean => isSelected(method, options) && isUsable(method);
  const searches = searchesOf(profile, strategy, options).filter(runs);
  const proofs = proofsOf(profile, options).filter(runs);
  checkSelection(options, MODEL_LANES, searches.length + proofs.length > 0, isUsable);

  const [leader] = searches.reduce((a, b) => (b[1] > a[1] ? b : a), ['', 0]);
  const lanes: LanePlan[] = [];
  for (let thread = 0; thread < options.threads; thread++) {
    const role = threadRole(problem, thread, options.threads, leader);
    const own = searches
      .map(([method, share]): Share => [method, share * (role[method] ?? 1)])
      .filter(([, share]) => share > 0);
    for (const [method, share] of thread === 0 ? [...own, ...proofs] : own) {
      const seed = laneSeed(options.seed, lanes.length);
      lanes.push({ name: `${method}-${thread + 1}`, method, schedule: options.schedule, seed, thread, share });
    }
  }
  return lanes;
}
