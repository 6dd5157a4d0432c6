import type { PairStack } from '../literals';
import type { Network } from './network';

/**
 * Adds Σ a·view ≤ limit, given as pairs (view, a > 0) of unfixed views, in the cheapest form that says the same.
 * The pairs are overwritten. Returns false if the row cannot hold.
 */
export function addRow(network: Network, terms: PairStack, limit: number): boolean {
  const { lower } = network.trail;
  const { items, size } = terms;
  let slack = limit;
  let reach = 0;
  let isBinary = true;
  let [smallest, second, largest] = [Infinity, Infinity, 0];
  for (let k = 0; k < size; k += 2) {
    const a = items[k + 1];
    const range = -lower[items[k] ^ 1] - lower[items[k]];
    slack -= a * lower[items[k]];
    reach += a * range;
    isBinary &&= range === 1;
    second = Math.min(second, Math.max(smallest, a));
    smallest = Math.min(smallest, a);
    if (a > items[largest + 1]) largest = k;
  }
  if (slack < 0) return false;
  if (reach <= slack) return true;
  const heaviest = items[largest + 1];
  if (!isBinary || heaviest > slack) network.rows.add(terms, limit);
  else if (reach - smallest <= slack) addNotAll(network, terms);
  else if (smallest + second > slack) {
    for (let k = 0; k < size; k += 2) items[k + 1] = lower[items[k]] + 1;
    network.implications.addAtMostOne(terms);
  } else if (reach - heaviest <= slack && heaviest + smallest > slack) addExclusions(network, terms, items[largest]);
  else network.rows.add(terms, limit);
  return true;
}

/** Some view stays at its lower bound. */
function addNotAll({ trail, implications, clauses }: Network, terms: PairStack): void {
  const { items, size } = terms;
  for (let k = 0; k < size; k += 2) {
    items[k + 1] = -trail.lower[items[k]];
    items[k] ^= 1;
  }
  if (size === 4) implications.addClause(items[0], items[1], items[2], items[3]);
  else clauses.add(terms, 0, 0);
}

/** One view excludes each of the others, as in Σ x ≤ n·y. */
function addExclusions({ trail, implications }: Network, { items, size }: PairStack, view: number): void {
  const { lower } = trail;
  for (let k = 0; k < size; k += 2) {
    if (items[k] !== view) implications.addClause(view ^ 1, 0 - lower[view], items[k] ^ 1, 0 - lower[items[k]]);
  }
}
