// Balances that hand a level on from one period to the next, s_t = s_(t−1) + Σ starts − Σ ends, hide from propagation
// that a start and its end cancel. The sum of the first t balances says what is in use at t, and says so directly.
import { isBinary, type Problem, type SparseMatrix } from '@nint/model';

/** The sums of all chains may have this many times the problem's entries, and those of a small problem some more. */
const MAX_FILL = { perEntry: 2, fixed: 1e5 };
/** At least this share of a chain's variables must cancel. */
const MIN_CANCELLED = 0.5;

interface Sum {
  readonly terms: Map<number, number>;
  readonly side: number;
}

/** For each row, the levels that it shares with just one other row, as pairs (variable, that row). */
function linksOf(problem: Problem): Map<number, [variable: number, row: number][]> {
  const { rows, rowLower, rowUpper } = problem;
  const balancesOf = new Map<number, number[]>();
  for (let i = 0; i < problem.rowCount; i++) {
    // Sums of small whole numbers are exact, so the new rows have the same solutions.
    if (rowLower[i] !== rowUpper[i] || rowLower[i] !== (rowLower[i] | 0)) continue;
    if (rows.value.subarray(rows.start[i], rows.start[i + 1]).some((a) => a !== (a | 0))) continue;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      const j = rows.index[k];
      if (Math.abs(rows.value[k]) === 1 && !isBinary(problem, j)) balancesOf.set(j, [...(balancesOf.get(j) ?? []), i]);
    }
  }
  const links = new Map<number, [number, number][]>();
  for (const [j, balances] of balancesOf) {
    if (balances.length !== 2) continue;
    balances.forEach((i, k) => links.set(i, [...(links.get(i) ?? []), [j, balances[1 - k]]]));
  }
  return links;
}

/** Adds the balance that a level leads to, with the sign that cancels the level. */
function extended({ rows, rowLower }: Problem, { terms, side }: Sum, level: number, row: number): Sum {
  const sum = new Map(terms);
  const own = rows.index.indexOf(level, rows.start[row]);
  const sign = terms.has(level) ? -(terms.get(level) as number) / rows.value[own] : 1;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const a = (sum.get(rows.index[k]) ?? 0) + sign * rows.value[k];
    if (a === 0) sum.delete(rows.index[k]);
    else sum.set(rows.index[k], a);
  }
  return { terms: sum, side: side + sign * rowLower[row] };
}

function runningSums(problem: Problem): Map<number, Sum> {
  const links = linksOf(problem);
  const sums = new Map<number, Sum>();
  const visited = new Set<number>();
  let room = MAX_FILL.fixed + MAX_FILL.perEntry * problem.rows.value.length;
  for (const [first, { length }] of links) {
    if (length !== 1) continue;
    const chain = new Map<number, Sum>();
    const variables = new Set<number>();
    let sum: Sum = { terms: new Map(), side: 0 };
    let link: [number, number] | undefined = [-1, first];
    while (link && room > 0 && !visited.has(link[1])) {
      const [level, row]: [number, number] = link;
      visited.add(row);
      chain.set(row, (sum = extended(problem, sum, level, row)));
      room -= sum.terms.size;
      for (const j of sum.terms.keys()) variables.add(j);
      link = links.get(row)?.find(([j, next]) => !visited.has(next) && Math.abs(sum.terms.get(j) ?? 0) === 1);
    }
    const cancelled = variables.size - sum.terms.size - (chain.size - 1);
    if (chain.size > 2 && cancelled >= MIN_CANCELLED * variables.size) chain.forEach((own, i) => sums.set(i, own));
  }
  return sums;
}

/** The same problem, in which each balance of such a chain is replaced by its running sum. */
export function withRunningSums(problem: Problem): Problem {
  const sums = runningSums(problem);
  if (sums.size === 0) return problem;
  const { rows } = problem;
  const start = new Int32Array(problem.rowCount + 1);
  const index: number[] = [];
  const value: number[] = [];
  const add = (a: number, j: number): void => {
    value.push(a);
    index.push(j);
  };
  for (let i = 0; i < problem.rowCount; i++) {
    if (sums.has(i)) sums.get(i)?.terms.forEach(add);
    else for (let k = rows.start[i]; k < rows.start[i + 1]; k++) add(rows.value[k], rows.index[k]);
    start[i + 1] = index.length;
  }
  const summed: SparseMatrix = { start, index: Int32Array.from(index), value: Float64Array.from(value) };
  const sides = (old: Float64Array): Float64Array => old.map((side, i) => sums.get(i)?.side ?? side);
  return { ...problem, rows: summed, rowLower: sides(problem.rowLower), rowUpper: sides(problem.rowUpper) };
}
