import { entryCount, improves, isLinear, objectiveValue, type Problem } from '@nint/model';
import type { Conclusion, ReduceContext, Rounder } from '@nint/rounding';

/** Up to this size, a plain tree is usually done before HiGHS would have loaded. */
const MAX_ENTRIES = 400;
const MAX_INTEGERS = 24;
const NODE_LIMIT = 500;
/** glpk.js has absolute tolerances and scales no column, so it is trusted with a proof only on such magnitudes. */
const TRUSTED_MAGNITUDES = [1e-3, 1e5] as const;
const WHOLE = 1e-9;

export function suitsSmallTree(problem: Problem): boolean {
  const [least, most] = TRUSTED_MAGNITUDES;
  const isTrusted = (value: number): boolean => value === 0 || (Math.abs(value) >= least && Math.abs(value) <= most);
  return (
    isLinear(problem) &&
    entryCount(problem) <= MAX_ENTRIES &&
    problem.integer.reduce((count, whole) => count + whole, 0) <= MAX_INTEGERS &&
    [problem.cost, problem.rows.value].every((values) => values.every(isTrusted))
  );
}

/** Depth-first branch-and-bound with propagation, on a tiny linear problem. Null if it does not close the tree. */
export function searchSmallTree(context: ReduceContext, rounder: Rounder): Conclusion | null {
  const { problem } = context;
  const { fixer } = rounder;
  const { domain } = fixer;
  const program = context.engines.openOnce(problem);
  let nodes = 0;
  const couldImprove = (bound: number): boolean => improves(bound, context.incumbent()?.objective ?? Infinity);

  const closes = (): boolean => {
    program.setBounds(domain.lower, domain.upper);
    const status = ++nodes > NODE_LIMIT ? 'stopped' : program.solve(context.timeBudget);
    if (status !== 'optimal') return status === 'infeasible';
    const x = program.point();
    const bound = objectiveValue(problem, x);
    if (!couldImprove(bound)) return true;
    const distance = (j: number): number => Math.abs(x[j] - Math.round(x[j]));
    const j = fixer.integers.reduce((most, other) => (most < 0 || distance(other) > distance(most) ? other : most), -1);
    if (j < 0 || distance(j) < WHOLE) {
      context.offer(x);
      return !couldImprove(bound);
    }
    const down = [domain.lower[j], Math.floor(x[j])];
    const up = [Math.ceil(x[j]), domain.upper[j]];
    return (Math.round(x[j]) > x[j] ? [up, down] : [down, up]).every(([lower, upper]) => {
      const mark = domain.mark();
      const isClosed = !fixer.tryNarrow(j, lower, upper) || closes();
      fixer.undoTo(mark);
      return isClosed;
    });
  };

  const isClosed = closes();
  program.dispose();
  return isClosed ? (context.incumbent() ? 'optimal' : 'infeasible') : null;
}
