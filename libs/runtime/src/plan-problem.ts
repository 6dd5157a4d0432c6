import type { PlanContext, Planned, Settings } from '@nint/problems/common';
import { type Instance, kindNamed } from '@nint/problems/kinds';

/** The time that a solve has used and has left, and who hears of what planning finds. */
export interface PlanTiming extends Omit<PlanContext, 'takesTrivialSolution'> {
  /** Set where the caller wants the answer of one lane or the rounding of one point, and no other. */
  readonly isDirected?: boolean;
}

/** With no time, nothing is explained. */
const PLAN_ALONE: PlanTiming = { readingSeconds: 0, secondsLeft: 0, tell: () => undefined };

/** A run that is to repeat exactly, or to show one method, may not give an answer that no lane of its plan found. */
export function takesAnyAnswer({ strategy, workLimit, lanes }: Settings, isDirected = false): boolean {
  return !isDirected && strategy === 'auto' && workLimit === null && !lanes?.length;
}

/** The strategy stage, of a local solve and of a job. */
export function planProblem(instance: Instance, settings: Settings, timing = PLAN_ALONE): Promise<Planned> {
  const takesTrivialSolution = takesAnyAnswer(settings, timing.isDirected);
  return kindNamed(instance.kind).plan(instance, settings, { ...timing, takesTrivialSolution });
}
