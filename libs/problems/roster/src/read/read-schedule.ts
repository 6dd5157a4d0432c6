// Rosters that a user brings: to check, to start from, or to replan.
import type { ScheduleVerdict } from '@nint/problems/common';
import { documentOf, listIn, newNotes, type ReadSchedule, type ScheduleSource } from '@nint/problems/schedule';
import { type InputFile, type RawRow, rowsOfJson, type SheetNotes } from '@nint/tables';
import { explainRoster } from '../explain';
import { pointOfGrid } from '../point';
import type { Roster } from '../roster';
import { assignmentsOfSheet } from './from-sheets';
import { readGrid } from './read-grid';
import { ROSTER_TABLES, TABLES } from './tables';

export function assignmentRows(source: ScheduleSource, notes: SheetNotes): RawRow[] {
  const document = documentOf(source);
  if (!document) return assignmentsOfSheet(ROSTER_TABLES.sheetOfFile('published', source as InputFile, notes), notes);
  return rowsOfJson(
    document,
    ['schedule', 'assignments'],
    listIn(document, 'assignments'),
    Object.keys(TABLES.published),
    notes.faults,
  );
}

export function readRosterSchedule(roster: Roster, source: ScheduleSource): ReadSchedule {
  const notes = newNotes();
  const { grid, doubled } = readGrid(roster, assignmentRows(source, notes), notes.faults);
  const check = (): ScheduleVerdict => {
    const verdict = explainRoster(roster, grid);
    return {
      ...verdict,
      feasible: verdict.feasible && doubled.length === 0,
      violations: [...doubled, ...verdict.violations],
    };
  };
  return { x: pointOfGrid(roster, grid), check, warnings: notes.warnings };
}
