import type { Tell } from '@nint/problems/common';
import { kindNamed } from '@nint/problems/kinds';
import type { EarlyTask } from '../messages';
import { runTask } from './run-task';

/** Searches until it is told to stop, and tells only its solutions. Claims are left to the lanes of the real plan. */
export async function searchEarly({ instance, settings, timeBudget, shared }: EarlyTask, tell: Tell): Promise<void> {
  const kind = kindNamed(instance.kind);
  const plan = kind.earlyPlan?.(instance, settings);
  // The shared incumbent was made for the problem as it was read.
  if (!plan || plan.size.variables !== kind.sizeOf(instance.problem).variables) return;
  const order = { lanes: plan.lanes, settings, timeBudget, start: null };
  await runTask({ ...order, kind: instance.kind, original: instance.problem, plan, shared }, (event) => {
    if (event.type === 'solution') tell(event);
  });
}
