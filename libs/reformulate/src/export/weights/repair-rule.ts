// A literal is free if clearing it, with the slacks set anew, never raises a penalty. Suppose that wherever a penalty is
// broken, a free literal can be cleared that lowers it, at a cost to the objective of at most g. Then with a weight above
// g, no minimiser breaks that penalty, whatever the other weights are.
import type { Encoding } from '../encode/encoding';
import { type Knapsack, opposite } from '../encode/knapsack';
import { ascending, larger, smaller } from '../exact/fraction';
import type { Polynomial } from '../exact/polynomial';

/** For each literal, the most that the objective can rise when it is cleared. */
function clearingCosts(objective: Polynomial, count: number): bigint[] {
  const costs = new Array<bigint>(2 * count).fill(0n);
  objective.linear.forEach((c, j) => ([costs[2 * j], costs[2 * j + 1]] = [-c, c]));
  objective.eachProduct((a, b, c) => {
    for (const j of [a, b]) costs[2 * j + Number(c > 0n)] += c > 0n ? c : -c;
  });
  return costs.map((cost) => larger(0n, cost));
}

/** 1 for each literal that is not free. */
function lockedLiterals({ columns, conditions, penalties }: Encoding): Uint8Array {
  const locked = new Uint8Array(2 * columns.list.length);
  const lockBit = (j: number): void => void (locked[2 * j] = locked[2 * j + 1] = 1);
  for (const { members, knapsack } of conditions) {
    for (const k of members) {
      const penalty = penalties[k];
      if (!('h' in penalty)) locked[opposite(penalty.first)] = locked[opposite(penalty.second)] = 1;
      else if (knapsack?.lower === 0n) for (const literal of knapsack.literals) locked[opposite(literal)] = 1;
      else {
        penalty.h.linear.forEach((_, j) => lockBit(j));
        penalty.h.eachProduct((a, b) => [a, b].forEach(lockBit));
      }
    }
  }
  return locked;
}

/** The least g such that the literals which are locked, or cost more than g, fit in the knapsack by themselves. */
function knapsackThreshold(
  { literals, sizes, total, upper }: Knapsack,
  costOf: (literal: number) => bigint | null,
): bigint | null {
  const free = literals.flatMap((literal, k) => {
    const cost = costOf(literal);
    return cost === null ? [] : [{ cost, size: sizes[k] }];
  });
  let rest = total;
  return free.sort((a, b) => ascending(a.cost, b.cost)).find(({ size }) => (rest -= size) <= upper)?.cost ?? null;
}

/** Each penalty's g, or null where the rule does not apply. */
export function repairThresholds(encoding: Encoding, objective: Polynomial): (bigint | null)[] {
  const [costs, locked] = [clearingCosts(objective, encoding.columns.list.length), lockedLiterals(encoding)];
  const costOf = (literal: number): bigint | null => (locked[literal] ? null : costs[literal]);
  const thresholds = encoding.penalties.map((penalty) => {
    if ('h' in penalty) return null;
    const [first, second] = [costOf(penalty.first), costOf(penalty.second)];
    return first === null || second === null ? (first ?? second) : smaller(first, second);
  });
  for (const { form, members, knapsack } of encoding.conditions) {
    if (form !== 'pairs' && knapsack?.lower === 0n) thresholds[members[0]] = knapsackThreshold(knapsack, costOf);
  }
  return thresholds;
}
