// On a linear model the threads do different things. Each lane costs time to set up, and one root LP serves them all.
import { isLinear, type Problem } from '@nint/model';

/** Factors on the planned shares, by method. A method that is not named keeps its share, and one with 0 does not run. */
export type ThreadRole = Readonly<Record<string, number>>;

/** The threads take these in turn. A small factor lets a lane show that it pays, and then it gets more. */
const LINEAR_ROLES = {
  /** The simplex method, and what follows from its solutions. The first thread also runs the proving lanes. */
  relaxation: {
    diving: 1.5,
    binary: 1.5,
    'linear-jump': 0,
    'linear-chains': 1.3,
    exchange: 0,
    learning: 0,
    'learning-neighbourhoods': 0.3,
  },
  /** The searches that wait for no LP. */
  propagation: {
    diving: 0,
    binary: 0,
    'repair-neighbourhoods': 0,
    'fix-propagate-repair': 0.5,
    'linear-jump': 0.3,
    exchange: 0.3,
    'linear-chains': 2,
    learning: 1.5,
    'learning-neighbourhoods': 1.2,
    neighbourhoods: 0.5,
  },
  /** Neighbourhoods of the best solutions. */
  improvement: { diving: 0, binary: 0.5, 'linear-jump': 0.3, learning: 0.3, neighbourhoods: 2 },
} as const satisfies Record<string, ThreadRole>;

/** Roles suit a plan that neighbourhoods lead. Where one local search is best by far, every thread should run it. */
export function threadRole(problem: Problem, thread: number, threads: number, leader: string): ThreadRole {
  if (threads === 1 || !isLinear(problem) || leader !== 'neighbourhoods') return {};
  const roles = Object.values(LINEAR_ROLES);
  return roles[thread % roles.length];
}
