import type { Roster } from '../roster';
import { isFairness, kindOf } from '../rules';

/** Covers the rounding in the sums of a bound. */
const SLACK = 1e-6;

/** A bound on the cost of all rules but fairness, raised to a whole number where every such cost is one. */
export function roundedUp({ rules }: Roster, bound: number): number {
  const isWhole = rules.every(
    (rule) => !rule.weight || isFairness(rule) || (Number.isInteger(rule.weight) && !kindOf(rule).isFractional?.(rule)),
  );
  return isWhole ? Math.ceil(bound - SLACK) + 0 : bound;
}
