import { TableauMemory } from '@nint/lp';
import type { Lane, ReduceContext, Rounder } from '@nint/rounding';
import { cutoffBelow } from './cutoff';
import { DenseTree, type TreeTask } from './dense-tree';

/** On a larger tableau the whole problem's nodes come too slowly to make up for the lack of cuts. */
export const LARGEST_TABLEAU = 5e4;
/** A tree with this many open nodes starts afresh, which bounds its memory. */
const MAX_OPEN_NODES = 3e5;

/** A dense tree on the whole of a small linear problem. The lane ends once it has nothing more to find. */
export function* denseTreeLane(context: ReduceContext, rounder: Rounder): Lane {
  const { problem } = context;
  const below = cutoffBelow(problem);
  const task: TreeTask = {
    ...context,
    memory: new TableauMemory(),
    cutoff: () => below(context.incumbent()?.objective ?? Infinity),
    onSolution: (x) => rounder.take({ x }),
  };
  for (let tree = new DenseTree(task); tree.advance(); yield 'worked') {
    if (tree.open.size > MAX_OPEN_NODES) tree = new DenseTree(task);
  }
}
