import { commitmentFromWire, modelFromWire, rosterFromWire, type wire } from '@nint/api';
import { modelFromJson } from '@nint/formats';
import type { ModelSummary } from '@nint/jobs';
import { InputError, integerVariables, type Model } from '@nint/model';
import { parseProblem, problemFromJson, schedulingOf } from '@nint/runtime';

/** The most characters in a name, a label or a key that is kept in a job's record. */
export const LONGEST_TEXT = 256;

/** Every request that carries a problem has the same cases. */
export async function readProblem(problem: wire.SubmitJobRequest['problem']): Promise<Model> {
  switch (problem?.$case) {
    case 'file':
      return parseProblem(problem.file.content, problem.file.name || undefined);
    case 'model':
      return modelFromJson(modelFromWire(problem.model));
    case 'roster':
      return problemFromJson(rosterFromWire(problem.roster));
    case 'commitment':
      return problemFromJson(commitmentFromWire(problem.commitment));
    case undefined:
      throw new InputError('the request has no problem: set "file", "model", "roster" or "commitment"');
  }
}

export function summaryOf({ name, sense, problem }: Pick<Model, 'name' | 'sense' | 'problem'>): ModelSummary {
  return {
    name: name.slice(0, LONGEST_TEXT).toWellFormed(),
    kind: schedulingOf(problem)?.kind ?? 'model',
    sense,
    variables: problem.variableCount,
    integers: integerVariables(problem).length,
    constraints: problem.rowCount,
  };
}
