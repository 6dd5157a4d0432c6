// One way in for every kind of problem.
import { type MemoryFile, memorySource, type Source, sourceAt } from '@nint/formats';
import { InputError, type Model } from '@nint/model';
import type { Amendments, Portable, Schedule, ScheduleCheck } from '@nint/problems/common';
import { type Instance, KIND_NAMES, type KindName, kindNamed, signatureOf } from './list';
import { kindOfFile, kindOfJson, recognise } from './recognise';

async function problemFrom(unknown: Source): Promise<Instance> {
  const [kind, source] = await recognise(unknown);
  return { ...(await kindNamed(kind).read(source)), kind };
}

/** Reads a problem of any kind from a file or a folder. */
export async function readProblem(path: string): Promise<Instance> {
  return problemFrom(await sourceAt(path));
}

/** Reads the content of a file from memory. `name` stands for the file's. */
export function parseProblem(content: string | Uint8Array, name = 'model'): Promise<Instance> {
  return parseFiles(name, [{ name, content }]);
}

/** Reads a folder's files from memory, or a model with the files that stand beside it. */
export function parseFiles(folderName: string, files: readonly MemoryFile[]): Promise<Instance> {
  return problemFrom(memorySource(folderName, files));
}

/** Takes a problem as a program holds it. By default its keys tell its kind. */
export function problemFromJson(value: unknown, kind = kindOfJson(value)): Instance {
  return { ...kindNamed(kind).fromJson(value), kind };
}

export function instanceOfModel(model: Model): Instance {
  return { ...model, kind: 'model' };
}

/** A plain model as it is, and any other problem as a linear model with the same optimum. */
export function compiledModel(instance: Instance): Model {
  return kindNamed(instance.kind).compile(instance);
}

/** For what needs variables that the user has named, which a problem with a schedule lacks. */
export function modelWithValues(instance: Instance): Model {
  const { noun, solutionForm } = signatureOf(instance.kind);
  if (solutionForm === 'values') return compiledModel(instance);
  throw new InputError(`${noun} has a schedule, not values, and must first be written as a model, with nint convert`);
}

export function checkSchedule({ kind: name, problem }: Instance, schedule: Schedule): ScheduleCheck {
  const kind = kindNamed(name);
  if (!kind.checkSchedule) throw new InputError(`${signatureOf(name).noun} takes values, not a schedule`);
  return kind.checkSchedule(problem, schedule);
}

/** The problem at a path as JSON, or null if a server can read the file as it is. */
export async function portableOf(path: string): Promise<(Portable & { readonly kind: KindName }) | null> {
  const kind = await kindOfFile(path);
  const portable = await kindNamed(kind).portable?.(await sourceAt(path));
  return portable ? { ...portable, kind } : null;
}

/** Reads a problem with a published schedule and the changes to it, as an instance and as JSON. */
export async function readReplan(
  path: string,
  publishedPath: string,
  amendments: Amendments,
): Promise<{ instance: Instance; json: unknown }> {
  const [kind, source] = await recognise(await sourceAt(path));
  const replanned = await kindNamed(kind).replan?.(source, publishedPath, amendments);
  if (replanned) return { instance: { ...replanned.reading, kind }, json: replanned.json };
  const nouns = KIND_NAMES.filter((name) => kindNamed(name).replan).map((name) => signatureOf(name).noun);
  throw new InputError(`${path}: this is not ${nouns.join(' or ')}; for CSV files, name their folder`);
}
