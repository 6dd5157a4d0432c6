import { problemFromWire, type wire } from '@nint/api';
import type { ModelSummary } from '@nint/jobs';
import { InputError } from '@nint/model';
import { type Instance, KIND_NAMES, kindNamed, parseProblem, problemFromJson } from '@nint/problems/kinds';

/** The most characters in a name, a label or a key that is kept in a job's record. */
export const LONGEST_TEXT = 256;

/** Every request that carries a problem has the same cases. */
export async function readProblem(problem: wire.SubmitJobRequest['problem']): Promise<Instance> {
  if (!problem) {
    const fields = ['file', ...KIND_NAMES].map((field) => `"${field}"`);
    throw new InputError(`the request has no problem: set ${fields.slice(0, -1).join(', ')} or ${fields.at(-1)}`);
  }
  if (problem.$case === 'file') return parseProblem(problem.file.content, problem.file.name || undefined);
  return problemFromJson(problemFromWire(problem), problem.$case);
}

export function summaryOf({ kind, name, sense, problem }: Instance): ModelSummary {
  return { name: name.slice(0, LONGEST_TEXT).toWellFormed(), kind, sense, ...kindNamed(kind).sizeOf(problem) };
}
