// Schedules that a user brings: to check, to start from, or to replan.
import { fileChunks, isRecord } from '@nint/formats';
import { InputError } from '@nint/model';
import { explainDispatch, pointOfDispatch, readDispatch } from '@nint/problems/commitment';
import type { Schedule, ScheduleVerdict } from '@nint/problems/common';
import { assignmentsOfSheet, explainRoster, pointOfGrid, readGrid, sheetOfFile } from '@nint/problems/roster';
import {
  documentFromText,
  documentFromValue,
  type InputFile,
  inputFile,
  isJson,
  type JsonDocument,
  type RawRow,
  rowsOfJson,
  type SheetNotes,
} from '@nint/tables';
import { newNotes } from './read';
import type { Scheduling } from './scheduling';

/** A file that holds JSON with `schedule`, or a roster as a table; or a schedule as a program holds it. */
export type ScheduleSource = InputFile | { readonly schedule: Schedule };

export function readScheduleFile(path: string): Promise<ScheduleSource> {
  return inputFile(path, fileChunks(path));
}

function documentOf(source: ScheduleSource): JsonDocument | null {
  if ('schedule' in source) return documentFromValue('schedule', source);
  return 'text' in source && isJson(source.text) ? documentFromText(source.name, source.text) : null;
}

function listIn(document: JsonDocument, key: keyof Schedule): unknown {
  const schedule = isRecord(document.value) ? document.value.schedule : undefined;
  if (isRecord(schedule) && schedule[key] !== undefined) return schedule[key];
  throw new InputError(
    `${document.place(['schedule'])}: expected "schedule" with "${key}", as in a result that has a solution`,
  );
}

export function assignmentRows(source: ScheduleSource, notes: SheetNotes): RawRow[] {
  const document = documentOf(source);
  if (!document) return assignmentsOfSheet(sheetOfFile('published', source as InputFile, notes), notes);
  return rowsOfJson(
    document,
    ['schedule', 'assignments'],
    listIn(document, 'assignments'),
    ['employee', 'day', 'shift'],
    notes.faults,
  );
}

/**
 * The schedule as a point, and the verdict on it. A name or a day that the problem lacks is bad input. A `relaxed`
 * schedule may have fractional commitments, which are rounded.
 */
export function readSchedule(
  scheduling: Scheduling,
  source: ScheduleSource,
  mode: 'whole' | 'relaxed' = 'whole',
): { x: Float64Array; check(): ScheduleVerdict; warnings: string[] } {
  const notes = newNotes();
  const { faults, warnings } = notes;
  if (scheduling.kind === 'commitment') {
    const document = documentOf(source);
    if (!document)
      throw new InputError(`${(source as InputFile).name}: the schedule of a commitment problem is read from JSON`);
    const dispatch = readDispatch(scheduling.commitment, document, listIn(document, 'units'), mode, faults);
    return {
      x: pointOfDispatch(scheduling.commitment, dispatch, null),
      check: () => explainDispatch(scheduling.commitment, dispatch, null),
      warnings,
    };
  }
  const { grid, doubled } = readGrid(scheduling.roster, assignmentRows(source, notes), faults);
  const check = (): ScheduleVerdict => {
    const verdict = explainRoster(scheduling.roster, grid);
    return {
      ...verdict,
      feasible: verdict.feasible && doubled.length === 0,
      violations: [...doubled, ...verdict.violations],
    };
  };
  return { x: pointOfGrid(scheduling.roster, grid), check, warnings };
}
