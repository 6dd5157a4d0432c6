import { problemFromWire, type wire } from '@nint/api';
import type { ModelSummary } from '@nint/jobs';
import { InputError } from '@nint/model';
import { type Instance, KIND_NAMES, kindNamed, parseFiles, parseProblem, problemFromJson } from '@nint/problems/kinds';

/** The most characters in a name, a label or a key that is kept in a job's record. */
export const LONGEST_TEXT = 256;

/** No problem has more parts than this. */
export const MAX_FILES = 256;

function parseFolder({ name, files }: wire.ModelFolder): Promise<Instance> {
  if (files.length === 0) throw new InputError('the request has no file');
  if (files.length > MAX_FILES) throw new InputError(`a problem has at most ${MAX_FILES} files`);
  const twin = files.find((file, k) => files.findIndex((other) => other.name === file.name) < k);
  if (twin) throw new InputError(`two files are named ${JSON.stringify(twin.name.slice(0, LONGEST_TEXT))}`);
  return parseFiles(name || 'problem', files);
}

/** Every request that carries a problem has the same cases. */
export async function readProblem(problem: wire.SubmitJobRequest['problem']): Promise<Instance> {
  if (!problem) {
    const fields = ['file', ...KIND_NAMES].map((field) => `"${field}"`);
    throw new InputError(`the request has no problem: set ${fields.slice(0, -1).join(', ')} or ${fields.at(-1)}`);
  }
  if (problem.$case === 'file') return parseProblem(problem.file.content, problem.file.name || undefined);
  if (problem.$case === 'folder') return parseFolder(problem.folder);
  return problemFromJson(problemFromWire(problem), problem.$case);
}

export function summaryOf({ kind, name, sense, problem }: Instance): ModelSummary {
  return { name: name.slice(0, LONGEST_TEXT).toWellFormed(), kind, sense, ...kindNamed(kind).sizeOf(problem) };
}
