// A literal is free if clearing it, with the slacks set anew, never raises another penalty. Suppose that wherever a penalty is
// broken, a free literal can be cleared that lowers it, at a cost to the objective of at most g. Then with a weight above
// g, no minimiser breaks that penalty, whatever the other weights are.
import { ascending, larger, smaller } from '@nint/numerics';
import type { Encoding } from '../encode/encoding';
import { bitOf, type Knapsack, mirrored, opposite } from '../encode/knapsack';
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

/** For each literal, how many penalties can rise when it is cleared. */
function locksOf({ columns, conditions, penalties }: Encoding): Int32Array {
  const locks = new Int32Array(2 * columns.list.length);
  const lockBit = (j: number): void => [2 * j, 2 * j + 1].forEach((literal) => locks[literal]++);
  for (const { members, knapsack } of conditions) {
    for (const k of members) {
      const penalty = penalties[k];
      if (!('h' in penalty)) {
        locks[opposite(penalty.first)]++;
        locks[opposite(penalty.second)]++;
      } else if (knapsack?.lower === 0n) {
        for (const literal of knapsack.literals) locks[opposite(literal)]++;
      } else if (knapsack) {
        knapsack.literals.map(bitOf).forEach(lockBit);
      } else {
        penalty.h.linear.forEach((_, j) => lockBit(j));
        penalty.h.eachProduct((a, b) => [a, b].forEach(lockBit));
      }
    }
  }
  return locks;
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
  const [costs, locks] = [clearingCosts(objective, encoding.columns.list.length), locksOf(encoding)];
  const costOf = (literal: number, ownLocks = 0): bigint | null => (locks[literal] > ownLocks ? null : costs[literal]);
  const thresholds = encoding.penalties.map((penalty) => {
    if ('h' in penalty) return null;
    const [first, second] = [costOf(penalty.first), costOf(penalty.second)];
    return first === null || second === null ? (first ?? second) : smaller(first, second);
  });
  for (const { form, members, knapsack } of encoding.conditions) {
    if (form === 'pairs' || !knapsack) continue;
    if (knapsack.lower === 0n) thresholds[members[0]] = knapsackThreshold(knapsack, costOf);
    // A row that counts cannot be overshot by one step, so its own lock does not stand in the way.
    else if (knapsack.sizes.every((size) => size === 1n)) {
      const [over, under] = [knapsack, mirrored(knapsack)].map((side) =>
        knapsackThreshold(side, (literal) => costOf(literal, 1)),
      );
      thresholds[members[0]] = over === null || under === null ? null : larger(over, under);
    }
  }
  return thresholds;
}
