import { type JsonModel, modelText, solText, type WrittenFormat } from '@nint/formats';
import { InputError, type Model } from '@nint/model';
import { compiledModel } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import type { SchedulingProblem } from './scheduling';
import { asInstance } from './solve';

/** A model, a roster or a commitment problem as the text of a file. The warnings tell what had to be renamed. */
export function convert(
  model: Model | JsonModel | SchedulingProblem,
  format: WrittenFormat,
): { text: string; warnings: readonly string[] } {
  return modelText(compiledModel(asInstance(model)), format);
}

/** A model's solution in the form that MIPLIB uses. */
export function toSol({ objective, values, schedule }: Result): string {
  if (schedule) throw new InputError('a schedule has no variables for a .sol file');
  if (objective === null || values === null) throw new InputError('the result has no solution');
  return solText(objective, values);
}
