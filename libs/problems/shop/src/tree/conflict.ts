// Why a shop has no schedule. A deletion filter drops first the tasks and then the rules without which there is still
// none. Each step is a proof by the tree, so what is left is a conflict even if the time runs out.
import { type Clock, deletionFilter } from '@nint/numerics';
import type { Conflict, Remark, Work } from '@nint/problems/common';
import { counted, joined } from '@nint/tables';
import { pathsOf } from '../bounds';
import { networkOf } from '../network';
import { datesOf } from '../dates';
import { RULES } from '../rules';
import type { Condition, ShopDraft } from '../rules/rule';
import type { Shop, Task } from '../shop';
import { pairCount, ShopTree } from './shop-tree';

/** A trial is given up after so many conflicts, and one with more pairs than this has no orders on machines. */
const TRIAL_CONFLICTS = 3000;
const MAX_TRIAL_PAIRS = 5000;
/** Tasks are dropped for this part of the time. */
const TASK_SHARE = 0.7;
const MAX_NAMED = 8;
const MAX_WAYS = 3;
const MAX_RULES = 200;

/** The shop with only some of its tasks, and only their jobs. */
function withTasks(shop: Shop, kept: readonly number[]): Shop {
  const places = new Map(kept.map((t, k) => [t, k]));
  const jobs = [...new Set(kept.map((t) => shop.tasks[t].job))];
  const jobPlaces = new Map(jobs.map((j, k) => [j, k]));
  return {
    ...shop,
    jobs: jobs.map((j) => shop.jobs[j]),
    tasks: kept.map((t) => ({ ...shop.tasks[t], job: jobPlaces.get(shop.tasks[t].job) as number })),
    precedences: shop.precedences.flatMap((arc) => {
      const [before, after] = [places.get(arc.before), places.get(arc.after)];
      return before === undefined || after === undefined ? [] : [{ ...arc, before, after }];
    }),
  };
}

function without(shop: Shop, lifted: readonly Condition[]): Shop {
  const draft: ShopDraft = {
    ...shop,
    jobs: [...shop.jobs],
    tasks: [...shop.tasks],
    precedences: [...shop.precedences],
    resources: [...shop.resources],
    budgets: [...shop.budgets],
  };
  for (const condition of lifted) condition.lift(draft);
  return draft;
}

/** A task that its own predecessors leave no time, with those; or else all tasks. */
function suspects(shop: Shop): number[] {
  const [{ order, predecessors, latestStart, latestEnd }, { heads, ends }] = [networkOf(shop), pathsOf(shop)];
  const late = order.find((t) => heads[t] > latestStart[t] || ends[t] > latestEnd[t]);
  const found = new Set(late === undefined ? shop.tasks.keys() : [late]);
  for (const t of found)
    for (const before of predecessors.task.subarray(predecessors.first[t], predecessors.first[t + 1]))
      found.add(before);
  return [...found].sort((a, b) => a - b);
}

/** Whether a short search proves that a shop has no schedule. */
export function* isRefuted(shop: Shop, clock: Clock): Work<boolean> {
  const isSmall = pairCount(shop) <= MAX_TRIAL_PAIRS;
  const tree = new ShopTree(shop, isSmall ? 'decide' : 'relax');
  const { solver } = tree.model;
  clock.spend(500 * solver.variableCount);
  yield 'worked';
  if (!isSmall) return !solver.propagateRoot();
  for (; solver.conflicts < TRIAL_CONFLICTS; yield 'worked') {
    const outcome = tree.advance(clock);
    if (outcome !== 'stopped') return outcome === 'infeasible';
  }
  return false;
}

/** The shop must be proved to have no schedule. */
export function* conflictOf(shop: Shop, clock: Clock, time: number): Work<Conflict> {
  const began = clock.now();
  const kept = yield* deletionFilter(
    suspects(shop),
    (rest) => isRefuted(withTasks(shop, rest), clock),
    () => clock.now() < began + TASK_SHARE * time,
  );
  const core = withTasks(shop, kept);
  const all = RULES.flatMap(({ name, conditions }) =>
    (conditions?.(core) ?? []).map((condition) => ({ rule: name, ...condition })),
  );
  const trial = (rest: typeof all): Work<boolean> => {
    const held = new Set(rest);
    return isRefuted(
      without(
        core,
        all.filter((condition) => !held.has(condition)),
      ),
      clock,
    );
  };
  const needed = yield* deletionFilter(all, trial, () => clock.now() < began + time);
  const ids = core.tasks.slice(0, MAX_NAMED).map(({ id }) => id);
  const named = joined(kept.length > MAX_NAMED ? [...ids, counted(kept.length - MAX_NAMED, 'more task')] : ids, 'and');
  const rules = needed.length > MAX_RULES ? [] : needed.map(({ rule, wording }) => ({ rule, ...wording() }));
  return {
    summary: `There is no schedule for ${named}.`,
    rules: [...rules, ...(rules.length > 0 ? core.tasks.map((task) => needsOf(core, task)) : [])],
  };
}

/** What a task takes, without which a reader could not follow a conflict. */
function needsOf(shop: Shop, { id, modes }: Task): Remark {
  const ways = modes.slice(0, MAX_WAYS).map(({ duration, holds, spends }) => {
    const held = holds.map(({ of, units }) => `${units > 1 ? `${units} of ` : ''}${shop.resources[of].id}`);
    const all = [...held, ...spends.map(({ of, units }) => `${units} of ${shop.budgets[of].id}`)];
    return `${datesOf(shop).span(duration)}${all.length > 0 ? ` with ${joined(all, 'and')}` : ''}`;
  });
  const others = modes.length > MAX_WAYS ? [`one of ${counted(modes.length - MAX_WAYS, 'other mode')}`] : [];
  return { rule: 'duration', task: id, message: `${id} takes ${[...ways, ...others].join(', or ')}.` };
}
