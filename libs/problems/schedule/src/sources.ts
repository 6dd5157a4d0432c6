// The files of a scheduling problem, and the schedules that a user brings: to check, to start from, or to replan.
import { fileChunks, isRecord, nameFromFile } from '@nint/formats';
import { InputError } from '@nint/model';
import type { Schedule } from '@nint/problems/common';
import {
  documentFromText,
  documentFromValue,
  Faults,
  type InputFile,
  inputFile,
  isJson,
  type JsonDocument,
  type SheetNotes,
} from '@nint/tables';

/** A file that holds JSON with `schedule`, or a table; or a schedule as a program holds it. */
export type ScheduleSource = InputFile | { readonly schedule: Schedule };

export function newNotes(): SheetNotes {
  return { faults: new Faults(), warnings: [] };
}

/** The name of a problem that does not give its own. */
export function stemOf(file: string): string {
  return nameFromFile(file).replace(/\.(txt|xlsx)(\.gz)?$/i, '');
}

export function readScheduleFile(path: string): Promise<ScheduleSource> {
  return inputFile(path, fileChunks(path));
}

/** Null for a file that is not JSON. */
export function documentOf(source: ScheduleSource): JsonDocument | null {
  if ('schedule' in source) return documentFromValue('schedule', source);
  return 'text' in source && isJson(source.text) ? documentFromText(source.name, source.text) : null;
}

/** Refuses any other file. `what` is its subject in the message, such as "a commitment problem". */
export function jsonDocumentOf(source: ScheduleSource, what: string): JsonDocument {
  const document = documentOf(source);
  if (document) return document;
  throw new InputError(`${(source as InputFile).name}: ${what} is read from JSON`);
}

export function listIn(document: JsonDocument, key: keyof Schedule): unknown {
  const schedule = isRecord(document.value) ? document.value.schedule : undefined;
  if (isRecord(schedule) && schedule[key] !== undefined) return schedule[key];
  throw new InputError(
    `${document.place(['schedule'])}: expected "schedule" with "${key}", as in a result that has a solution`,
  );
}
