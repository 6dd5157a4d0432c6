import { arcsAt, topologicalOrder } from '../network';
import type { Precedence } from '../shop';

/** The tasks of some cycles of precedences that share no task, each in its order. There is none if the list is empty. */
export function cyclesOf(count: number, precedences: readonly Precedence[]): number[][] {
  const isSettled = new Uint8Array(count);
  for (const t of topologicalOrder(arcsAt(count, precedences, 'before'))) isSettled[t] = 1;
  const { first, task } = arcsAt(count, precedences, 'after');
  const walkOf = new Int32Array(count).fill(-1);
  const cycles: number[][] = [];
  for (let start = 0; start < count; start++) {
    // Each task that is left has a predecessor that is left, so a walk backwards meets itself or an earlier walk.
    const walk: number[] = [];
    let t = start;
    for (
      ;
      !isSettled[t] && walkOf[t] < 0;
      t = task.subarray(first[t], first[t + 1]).find((p) => !isSettled[p]) as number
    ) {
      walkOf[t] = start;
      walk.push(t);
    }
    if (walkOf[t] === start) cycles.push([t, ...walk.slice(walk.indexOf(t) + 1).reverse()]);
  }
  return cycles;
}

export function cycleText(ids: readonly string[]): string {
  return `these tasks wait for each other in a circle: ${[...ids, ids[0]].join(' → ')}`;
}
