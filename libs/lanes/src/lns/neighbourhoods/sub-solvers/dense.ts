import { TableauMemory } from '@nint/lp';
import { objectiveValue } from '@nint/model';
import { LINE_REDUCTIONS } from '@nint/presolve';
import { cutoffBelow } from '../../../trees/dense-tree/cutoff';
import { DenseTree, tableauSize } from '../../../trees/dense-tree/dense-tree';
import type { SubSolver } from './sub-solver';

/** Beyond this many entries, the sparse factors of HiGHS pivot faster than a tableau. */
const MAX_TABLEAU = 6e5;

/** Many searches, narrow, with next to no overhead. */
export const denseSubSolver: SubSolver = {
  name: 'dense tree',
  shortestSearch: 0.02,
  longestShare: 0.02,
  firstSize: 60,
  presolve: { reductions: LINE_REDUCTIONS, passes: 30 },
  weightOn: () => 1,
  open({ clock, random, isOver }) {
    const memory = new TableauMemory();
    return ({ problem, cutoff, seconds, onSolution }) => {
      if (tableauSize(problem) > MAX_TABLEAU) return 'oversized';
      const deadline = clock.now() + seconds;
      const below = cutoffBelow(problem);
      const found: Float64Array[] = [];
      let limit = cutoff;
      const keep = (x: Float64Array): void => {
        found[0] = x;
        limit = below(objectiveValue(problem, x));
      };
      const tree = new DenseTree({ problem, clock, random, memory, cutoff: () => limit, onSolution: keep });
      let isOpen = true;
      while (isOpen && clock.now() < deadline && !isOver()) isOpen = tree.advance();
      found.forEach(onSolution);
      return isOpen ? 'stopped' : 'closed';
    };
  },
};
