import { modelFromWire, type wire } from '@nint/api';
import { modelFromJson, parseModel } from '@nint/formats';
import type { ModelSummary } from '@nint/jobs';
import { InputError, integerVariables, type Model } from '@nint/model';

/** The most characters in a name, a label or a key that is kept in a job's record. */
export const LONGEST_TEXT = 256;

/** Every request that carries a problem has the same cases. */
export async function readProblem(problem: wire.SubmitJobRequest['problem']): Promise<Model> {
  switch (problem?.$case) {
    case 'file':
      return parseModel(problem.file.content, { name: problem.file.name || undefined });
    case 'model':
      return modelFromJson(modelFromWire(problem.model));
    case undefined:
      throw new InputError('the request has no problem: set "file" or "model"');
  }
}

export function summaryOf({ name, sense, problem }: Pick<Model, 'name' | 'sense' | 'problem'>): ModelSummary {
  return {
    name: name.slice(0, LONGEST_TEXT).toWellFormed(),
    sense,
    variables: problem.variableCount,
    integers: integerVariables(problem).length,
    constraints: problem.rowCount,
  };
}
