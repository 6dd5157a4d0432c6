import type { PlanContext, Planned, Settings } from '@nint/problems/common';
import { type Instance, kindNamed } from '@nint/problems/kinds';

/** With no time, nothing is explained. */
const PLAN_ALONE: PlanContext = {
  readingSeconds: 0,
  secondsLeft: 0,
  takesTrivialSolution: false,
  tell: () => undefined,
};

/** Whether a solve may give an answer that no lane found. A run that is to repeat exactly, or to show one strategy, may not. */
export function takesTrivialSolution({ strategy, workLimit, lanes }: Settings): boolean {
  return strategy === 'auto' && workLimit === null && !lanes?.length;
}

/** The strategy stage, of a local solve and of a job. */
export function planProblem(instance: Instance, settings: Settings, context = PLAN_ALONE): Promise<Planned> {
  return kindNamed(instance.kind).plan(instance, settings, context);
}
