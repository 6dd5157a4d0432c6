import type { Source } from '@nint/formats';
import type { Amendments } from '@nint/problems/common';
import { newNotes, readScheduleFile } from '@nint/problems/schedule';
import type { RawRow } from '@nint/tables';
import { readRawRoster, type ReadRoster, rosterFrom } from './read-roster';
import { assignmentRows } from './read-schedule';

/** Reads a roster with a published schedule and the changes to it. Their faults are listed together. */
export async function readReplan(source: Source, publishedFile: string, amendments: Amendments): Promise<ReadRoster> {
  const notes = newNotes();
  const { name, settings, tables } = await readRawRoster(source, notes);
  const published = assignmentRows(await readScheduleFile(publishedFile), notes);
  if (published.length === 0) notes.faults.add(() => `${publishedFile}: there is no assignment in it`);
  for (const { origin } of [...(amendments.closures ?? []), ...(amendments.jobs ?? [])])
    notes.faults.add(() => `${origin}: this is for a shop, not for a roster`);
  const added = (table: 'leave' | 'pinned'): RawRow[] => [
    ...(tables[table] ?? []),
    ...amendments[table].map(({ cells, origin }) => ({ cells: { ...cells, isAmendment: true }, place: () => origin })),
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
