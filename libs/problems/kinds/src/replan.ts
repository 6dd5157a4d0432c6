import type { RawRow } from '@nint/tables';
import { newNotes, readRawRoster, type ReadRoster, rosterFrom } from './read';
import { assignmentRows, readScheduleFile } from './read-schedule';

/** A row or a setting that the user gave outside the roster's files, and the words in which they gave it. */
export interface Amendment {
  readonly cells: RawRow['cells'];
  readonly origin: string;
}

/** What has changed since a roster was published. */
export interface Amendments {
  readonly leave: readonly Amendment[];
  readonly pinned: readonly Amendment[];
  readonly settings: readonly Amendment[];
}

/** Reads a roster with a published schedule and the changes to it. Their faults are listed together. */
export async function readReplan(path: string, publishedFile: string, amendments: Amendments): Promise<ReadRoster> {
  const notes = newNotes();
  const { name, settings, tables } = await readRawRoster(path, notes);
  const published = assignmentRows(await readScheduleFile(publishedFile), notes);
  if (published.length === 0) notes.faults.add(() => `${publishedFile}: there is no assignment in it`);
  const added = (table: 'leave' | 'pinned'): RawRow[] => [
    ...(tables[table] ?? []),
    ...amendments[table].map(({ cells, origin }) => ({ cells, place: () => origin })),
  ];
  const amended: RawRow = {
    ...settings,
    cells: amendments.settings.reduce((cells, amendment) => ({ ...cells, ...amendment.cells }), settings.cells),
    place: (column = '') =>
      amendments.settings.find(({ cells }) => column in cells)?.origin ?? settings.place(column || undefined),
  };
  return rosterFrom(
    { name, settings: amended, tables: { ...tables, published, leave: added('leave'), pinned: added('pinned') } },
    notes,
  );
}
