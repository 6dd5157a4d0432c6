// Block coordinate descent on the augmented Lagrangian, with one whole line for each employee (an integer ADMM; Yao et
// al., 2019). A row costs  price(level) = clip(μ + y·(level − limit))  for each further person. A multiplier μ learns how
// hard its row is to fill, so someone leaves an easy row for a hard one, and others follow: a chain that plain descent,
// which charges the full weight for every row, never begins.
import type { Work } from '@nint/problems/common';
import { wholeRegion } from './construct';
import type { SearchState, WorkingSolution } from './search-state';

/**
 * The weight y rises between these shares of the cost of one person too few. Under a larger one, wishes that cost a
 * hundredth of that no longer move anyone.
 */
const WEIGHT = { first: 0.003, last: 0.12 };
/** In one pass, a multiplier moves this share of the way to its price, in a step after every few employees. */
const MULTIPLIER_STEP = { first: 1.2, last: 0.25 };
const EMPLOYEES_A_STEP = 10;
/** A path search keeps near the line that it was made for, and so is made anew after this share of the run. */
const RENEWAL_SHARE = 0.035;

/** Runs for so many passes over the employees, or for so long. It submits what it finds, and returns the gain. */
export function* multiplierDescent(state: SearchState, mostPasses: number, seconds: number): Work<number> {
  const { clock, random } = state.context;
  const [began, before] = [clock.now(), state.current() as WorkingSolution];
  const lines = [...before.lines];
  let least = state.costOf(lines);
  const region = wholeRegion(state, lines);
  const { rows } = region;
  lines.forEach((line, employee) => region.count(employee, line, 1));
  const order = Int32Array.from(lines.keys());
  const stride = Math.min(EMPLOYEES_A_STEP, Math.ceil(lines.length / 4));
  let visits = 0;
  const progress = (): number => Math.max((clock.now() - began) / seconds, visits / (mostPasses * lines.length));
  for (let renewedAt = 0; progress() < 1;) {
    for (const employee of random.shuffle(order)) {
      if (progress() >= 1) break;
      rows.weight = state.scale * WEIGHT.first * (WEIGHT.last / WEIGHT.first) ** progress();
      const search = region.searchOf(employee);
      const prices = region.withdraw(employee, lines[employee]);
      lines[employee] = search.cheapest(prices, search.pricedCost(lines[employee], prices)).stretch ?? lines[employee];
      region.count(employee, lines[employee], 1);
      const step = MULTIPLIER_STEP.first + (MULTIPLIER_STEP.last - MULTIPLIER_STEP.first) * progress();
      if (++visits % stride === 0) rows.updateMultipliers((step * stride) / lines.length);
      yield 'worked';
    }
    if (progress() < Math.min(1, renewedAt + RENEWAL_SHARE)) continue;
    least = Math.min(least, state.submit([...lines]));
    region.forgetSearches();
    renewedAt = progress();
  }
  region.keepMultipliers();
  return Math.max(0, before.cost - least);
}
