// Which lanes run on which class of model, and with what share of a thread's time.
import type { Profile } from '@nint/presolve';

/** By method. The searches of a thread have about 10 together. */
export type Shares = Readonly<Record<string, number>>;

interface ModelClass {
  readonly name: string;
  holds(profile: Profile): boolean;
  readonly shares: Shares;
}

const isQuadratic = (profile: Profile): boolean => profile.quadraticObjective || profile.quadraticRows;

/** The first class that holds counts. Each favours the methods that find its best answers; the others keep a little time. */
const SEARCH_SHARES: readonly ModelClass[] = [
  {
    name: 'nonlinear, integer',
    holds: (profile) => profile.hasExpressions && !profile.hasContinuous,
    shares: { 'linear-anneal': 7, both: 2, binary: 1, 'nlp-diving': 1 },
  },
  {
    name: 'nonlinear, continuous',
    holds: (profile) => profile.hasExpressions && !profile.hasIntegers,
    shares: { both: 3, 'linear-anneal': 3, binary: 1, 'nlp-diving': 3 },
  },
  {
    name: 'nonlinear, mixed',
    holds: (profile) => profile.hasExpressions,
    shares: { both: 1, 'linear-anneal': 1.5, binary: 0.5, exchange: 0.5, 'nlp-diving': 6.5 },
  },
  { name: 'without rows', holds: (profile) => !profile.hasRows, shares: { both: 4, 'linear-anneal': 4 } },
  {
    name: 'quadratic rows, mixed',
    holds: (profile) => profile.hasContinuous && profile.quadraticRows,
    shares: {
      'linear-anneal': 2,
      binary: 1,
      both: 1,
      'linear-jump': 0.5,
      exchange: 2.5,
      neighbourhoods: 2.5,
      'nlp-diving': 2.5,
    },
  },
  {
    name: 'quadratic, mixed',
    holds: (profile) => profile.hasContinuous && isQuadratic(profile),
    shares: { 'linear-anneal': 2, binary: 1, both: 1, 'linear-jump': 0.5, exchange: 3, neighbourhoods: 3 },
  },
  {
    name: 'linear, mixed',
    holds: (profile) => profile.hasContinuous,
    shares: {
      'linear-chains': 1.5,
      'fix-propagate-repair': 3,
      'linear-jump': 0.5,
      binary: 2,
      exchange: 0.3,
      learning: 1.5,
      'learning-neighbourhoods': 1.5,
      'repair-neighbourhoods': 3,
      diving: 2,
      neighbourhoods: 6,
      'dense-tree': 4,
    },
  },
  {
    name: 'quadratic assignment',
    holds: (profile) => isQuadratic(profile) && profile.onlyChoices && profile.hasAssignment,
    shares: { 'linear-anneal': 3, tabu: 5 },
  },
  {
    name: 'quadratic choices',
    holds: (profile) => isQuadratic(profile) && profile.onlyChoices,
    shares: { 'linear-anneal': 8 },
  },
  {
    name: 'quadratic, integer',
    holds: isQuadratic,
    shares: { 'linear-anneal': 6, 'linear-jump': 2, both: 0.5, binary: 0.5, neighbourhoods: 1.5 },
  },
  {
    name: 'stable set',
    holds: (profile) => profile.isStableSet,
    shares: { plateau: 6, 'linear-jump': 4, 'linear-anneal': 1 },
  },
  {
    name: 'packing or covering',
    holds: (profile) => profile.packsOrCovers,
    shares: {
      'linear-jump': 6,
      'linear-chains': 3,
      'fix-propagate-repair': 2,
      binary: 0.3,
      learning: 0.5,
      'learning-neighbourhoods': 1,
      'repair-neighbourhoods': 1,
      diving: 0.5,
      neighbourhoods: 1,
    },
  },
  {
    name: 'linear, integer',
    holds: () => true,
    shares: {
      'linear-chains': 3,
      'fix-propagate-repair': 3,
      'linear-jump': 1,
      binary: 2,
      learning: 2,
      'learning-neighbourhoods': 4,
      'repair-neighbourhoods': 3,
      diving: 2,
      neighbourhoods: 5,
      'dense-tree': 4,
    },
  },
];

export function searchShares(profile: Profile): Shares {
  const { shares } = SEARCH_SHARES.find(({ holds }) => holds(profile)) as ModelClass;
  // Without rows, `binary` has no polytope to keep and is the same relaxation as `both`.
  return Object.fromEntries(Object.entries(shares).filter(([method]) => profile.hasRows || method !== 'binary'));
}

/** The proving lanes, which only the first thread runs. The more threads search beside it, the more of its time they get. */
export function proofShares(profile: Profile, threads: number, mayBranch: boolean): Shares {
  const helpers = Math.min(threads, 8);
  const isLinear = !isQuadratic(profile) && !profile.hasExpressions;
  const tree = isLinear ? (profile.packsOrCovers ? 3 : 4) * helpers ** 1.5 : Math.min(threads, 2);
  return {
    ...(mayBranch ? { 'branch-and-cut': tree } : { 'relaxation-bound': 1 }),
    ...(mayBranch && profile.hasContinuous && profile.quadraticRows && { 'spatial-tree': 2 * helpers }),
    ...(mayBranch && profile.hasExpressions && { 'spatial-tree': 8 * helpers ** 2 }),
    // At most about a tenth of all the time, until the bounds settle.
    ...(isQuadratic(profile) && { 'dual-bound': (helpers + 1) / 2 }),
  };
}
