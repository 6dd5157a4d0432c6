// Headings and footnotes that stand among the employees of a sheet.
import { quote } from '@nint/formats';
import { folded, type RawRow, type SheetNotes } from '@nint/tables';
import type { RawRoster } from './tables';

/** Text that no id or name looks like. */
const NOTE = /^[*#(]\W*\p{L}.* |:$|\p{L}.* (19|20)\d\d$|^(notes?|updated|last updated|printed|key)\b.* |^(\S+ ){5}/iu;

function wordsIn(text: string): number {
  return text.split(/\s+/).length;
}

/**
 * A row is in doubt if it holds an id alone, and no other table names that. It is passed over where it reads as a note,
 * or where the others all have names and ids of another shape. Otherwise it is a person, with a warning if it stands out.
 */
export function withoutHeadings(
  { employees = [], ...others }: RawRoster['tables'],
  { warnings }: SheetNotes,
): RawRow[] {
  const idOf = ({ cells }: RawRow): string => String(cells.id ?? '');
  const isBare = ({ cells }: RawRow): boolean =>
    Object.entries(cells).every(([key, cell]) => (key === 'id') === Boolean(cell));
  const full = employees.filter((row) => !isBare(row));
  if (full.length === employees.length) return [...employees];
  const cells = Object.values(others).flatMap((rows) =>
    rows.flatMap(({ cells: { employee, who } }) => (employee ?? who ?? []) as string),
  );
  const named = new Set(
    [...new Set(cells)].flatMap((cell) =>
      String(cell)
        .split(/[|;,/\n]/)
        .map(folded),
    ),
  );
  const isUnlike = (id: string): boolean =>
    full.every((row) => wordsIn(idOf(row)) < wordsIn(id)) ||
    full.every((row) => /\d/.test(idOf(row)) && !/\d/.test(id));
  return employees.filter((row) => {
    const id = idOf(row);
    if (!isBare(row) || named.has(folded(id))) return true;
    const standsOut = full.length > 0 && full.every(({ cells: { name } }) => name);
    const isNote = NOTE.test(id) || (standsOut && isUnlike(id));
    if (isNote)
      warnings.push(
        `${row.place('id')}: ${quote(id)} is passed over, as a heading or a note. If it is a person, fill in their name.`,
      );
    else if (standsOut || (full.length > employees.length / 2 && isUnlike(id)))
      warnings.push(
        `${row.place('id')}: ${quote(id)} is taken as a person, though the rest of the row is empty. If it is a heading, delete it.`,
      );
    return !isNote;
  });
}
