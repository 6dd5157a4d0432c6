// A roster or a commitment problem passes through the pipeline as a model whose points are its schedules.
import { InputError, type Model, type Problem, ProblemBuilder } from '@nint/model';
import type * as Library from '@nint/problems/kinds';
import type { Explanation, ReadScheduling, Schedule, Scheduling } from '@nint/problems/kinds';

/** It has a variable for each number of a schedule and no rows: the rules stand in for them. */
interface ScheduledProblem extends Problem {
  readonly scheduling: Scheduling;
}

/** The scheduling library, which a plain model never waits for. */
export function schedulingLibrary(): typeof Library {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  return require('@nint/problems/kinds') as typeof Library;
}

/** Null for a plain model's problem. */
export function schedulingOf(problem: Problem): Scheduling | null {
  return (problem as Partial<ScheduledProblem>).scheduling ?? null;
}

export function scheduledModel({ scheduling, warnings }: ReadScheduling): Model {
  const { name, pointSize } = schedulingLibrary().operationsOf(scheduling);
  const builder = new ProblemBuilder();
  for (let k = 0; k < pointSize; k++) builder.addVariable(0, Infinity, scheduling.kind === 'roster');
  const problem: ScheduledProblem = { ...builder.build(), scheduling };
  return { name, sense: 'min', variableNames: [], rowNames: [], problem, warnings };
}

/** A model as it is, and a roster or a commitment problem as a linear model with the same least cost. */
export function plainModel(model: Model): Model {
  const scheduling = schedulingOf(model.problem);
  if (!scheduling) return model;
  return { ...schedulingLibrary().operationsOf(scheduling).compile().model, warnings: model.warnings };
}

/** What a result says of a solution's schedule; nothing for a plain model. */
export function explanationOf(problem: Problem, x: Float64Array): Partial<Explanation> {
  const scheduling = schedulingOf(problem);
  return scheduling ? schedulingLibrary().operationsOf(scheduling).explain(x).explanation : {};
}

/** A schedule that a user brings, as a point. */
export function pointOfSchedule(problem: Problem, schedule: Schedule): Float64Array {
  const scheduling = schedulingOf(problem);
  if (!scheduling) throw new InputError('the start is a schedule, but a model takes "values"');
  return schedulingLibrary().readSchedule(scheduling, { schedule }, 'relaxed').x;
}
