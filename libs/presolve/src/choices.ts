import type { Problem } from '@nint/model';
import { type ChoiceTable, DisjointSets } from '@nint/numerics';

/** A table that is mostly holes costs more memory than its exchanges are worth. */
const LEAST_FILL = 0.25;

function membersOf({ rows }: Problem, row: number): Int32Array {
  return rows.index.subarray(rows.start[row], rows.start[row + 1]);
}

function groupBy(rows: readonly number[], keyOf: (row: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** Splits one-hot rows into those that share variables, directly or through others. */
function connectedRows(problem: Problem, oneHotRows: readonly number[]): number[][] {
  const sets = new DisjointSets(problem.variableCount);
  const firstOf = (row: number): number => problem.rows.index[problem.rows.start[row]];
  for (const row of oneHotRows) for (const j of membersOf(problem, row)) sets.join(j, firstOf(row));
  return groupBy(oneHotRows, (row) => sets.find(firstOf(row)));
}

/** Greedily, rows that share no variable. */
function disjointRows(problem: Problem, rows: readonly number[]): number[] {
  const taken = new Set<number>();
  return rows.filter((row) => {
    const members = membersOf(problem, row);
    if (members.some((j) => taken.has(j))) return false;
    for (const j of members) taken.add(j);
    return true;
  });
}

/** The rows as an assignment: two families of equal size, with each variable in one row of each. */
function asAssignment(problem: Problem, rows: readonly number[]): ChoiceTable | null {
  const rowsOfVariable = new Map<number, number[]>();
  for (const row of rows) {
    for (const j of membersOf(problem, row)) {
      const count = rowsOfVariable.get(j)?.push(row);
      if (count === undefined) rowsOfVariable.set(j, [row]);
      else if (count > 2) return null;
    }
  }
  const size = rows.length / 2;
  if (!Number.isInteger(size) || rowsOfVariable.size < LEAST_FILL * size * size) return null;

  // Two-colour the rows, breadth first; a row's place is its number within its colour.
  const places = new Map([[rows[0], { side: 0, place: 0 }]]);
  const counts = [1, 0];
  const cells = new Int32Array(size * size).fill(-1);
  for (const [row, { side, place }] of places) {
    for (const j of membersOf(problem, row)) {
      const crossing = rowsOfVariable.get(j)?.find((other) => other !== row);
      if (crossing === undefined) return null;
      const other = places.get(crossing) ?? { side: 1 - side, place: counts[1 - side]++ };
      places.set(crossing, other);
      if (other.side === side || other.place >= size) return null;
      if (side === 1) continue;
      if (cells[place * size + other.place] >= 0) return null;
      cells[place * size + other.place] = j;
    }
  }
  return { groups: size, slots: size, cells, permutation: true, rows: Int32Array.from(rows) };
}

/** Rows of one length, where a variable's slot is its place in its row. */
function asTable(problem: Problem, rows: readonly number[]): ChoiceTable {
  const cells = Int32Array.from(rows.flatMap((row) => [...membersOf(problem, row)]));
  return {
    groups: rows.length,
    slots: cells.length / rows.length,
    cells,
    permutation: false,
    rows: Int32Array.from(rows),
  };
}

/** Arranges one-hot rows into tables that share no variable. Rows that overlap irregularly are left out. */
export function findChoices(problem: Problem, oneHotRows: readonly number[]): ChoiceTable[] {
  const assignments: ChoiceTable[] = [];
  const plainRows: number[] = [];
  for (const rows of connectedRows(problem, oneHotRows)) {
    const assignment = asAssignment(problem, rows);
    if (assignment) assignments.push(assignment);
    else for (const row of disjointRows(problem, rows)) plainRows.push(row);
  }
  const byLength = groupBy(plainRows, (row) => membersOf(problem, row).length);
  return [...assignments, ...byLength.map((rows) => asTable(problem, rows))];
}
