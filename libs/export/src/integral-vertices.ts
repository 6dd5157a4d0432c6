// Sufficient tests that every vertex of {x in [0,1]ⁿ : rows} is whole: whole sides, and a totally unimodular matrix.
import { DisjointSets, magnitude } from '@nint/numerics';
import type { ExactRow } from './encode/exact-model';

/** The entries of one row or column: the place and the sign of each. */
type Line = (readonly [place: number, isPositive: boolean])[];

/** Heller and Tompkins: two entries a line at most, and the places split so that like signs part and unlike ones stay. */
function splitsInTwo(lines: readonly Line[], places: number): boolean {
  if (lines.some(({ length }) => length > 2)) return false;
  // 2p says that place p is on the left, and 2p + 1 that it is on the right.
  const sides = new DisjointSets(2 * places);
  for (const [first, second] of lines) {
    if (!second) continue;
    const parts = Number(first[1] === second[1]);
    sides.join(2 * first[0], 2 * second[0] + parts);
    sides.join(2 * first[0] + 1, 2 * second[0] + 1 - parts);
  }
  return Array.from({ length: places }).every((_, p) => sides.find(2 * p) !== sides.find(2 * p + 1));
}

/** Each line is one run of like entries. */
function areIntervals(lines: readonly Line[]): boolean {
  return lines.every((line) => line.every(([place, sign], k) => place === line[0][0] + k && sign === line[0][1]));
}

export function hasIntegralVertices(rows: readonly ExactRow[], columnCount: number): boolean {
  const byRow: Line[] = [];
  const byColumn: Line[] = Array.from({ length: columnCount }, () => []);
  for (const { body, lower, upper } of rows) {
    const { terms, unit, constant } = body.primitive();
    const hasWholeSides = [lower, upper].every((side) => !side || side.minus(constant).over(unit).denominator === 1n);
    if (terms.degree > 1 || !hasWholeSides || [...terms.linear.values()].some((c) => magnitude(c) !== 1n)) return false;
    const line: Line = [...terms.linear].sort(([a], [b]) => a - b).map(([j, c]) => [j, c > 0n]);
    // A row of one entry only moves a bound.
    if (line.length < 2) continue;
    for (const [j, isPositive] of line) byColumn[j].push([byRow.length, isPositive]);
    byRow.push(line);
  }
  return splitsInTwo(byColumn, byRow.length) || splitsInTwo(byRow, columnCount) || [byRow, byColumn].some(areIntervals);
}
