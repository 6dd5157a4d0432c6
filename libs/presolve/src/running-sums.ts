// Balances that hand a level on from one period to the next, s_t = s_(t−1) + Σ starts − Σ ends, hide that a start and
// its end cancel. The sum of the first t balances says directly what is in use at t. Its level is then a slack, and a
// search sees a plain capacity row where it saw a chain of equations.
import { isBinary, type Problem } from '@nint/model';

/** The sums of all chains may have this many times the problem's entries, and those of a small problem some more. */
const MAX_FILL = { perEntry: 2, fixed: 2e5 };
/** At least this share of a chain's variables, besides its levels, must cancel, and at least one for each balance. */
const MIN_CANCELLED = 0.5;
const MIN_CHAIN = 3;

/** A variable that stands in just two balances, and the second of them. */
type Link = readonly [level: number, row: number];
/** The balances in their order, each with the sign that cancels the level before it. */
type Chain = (readonly [row: number, sign: number])[];

/** Sums of small whole numbers are exact, so the new rows have the same solutions. */
function isBalance({ rows, rowLower, rowUpper }: Problem, i: number): boolean {
  if (rowLower[i] !== rowUpper[i] || rowLower[i] !== (rowLower[i] | 0)) return false;
  for (let k = rows.start[i]; k < rows.start[i + 1]; k++) if (rows.value[k] !== (rows.value[k] | 0)) return false;
  return true;
}

function linksOf(problem: Problem): Map<number, Link[]> {
  const { rows, variableCount } = problem;
  const [counts, first, second] = [0, 1, 2].map(() => new Int32Array(variableCount));
  for (let i = 0; i < problem.rowCount; i++) {
    for (let k = isBalance(problem, i) ? rows.start[i] : Infinity; k < rows.start[i + 1]; k++) {
      const j = rows.index[k];
      if (Math.abs(rows.value[k]) === 1) (counts[j]++ === 0 ? first : second)[j] = i;
    }
  }
  const links = new Map<number, Link[]>();
  const add = (row: number, link: Link): unknown => links.get(row)?.push(link) ?? links.set(row, [link]);
  for (let j = 0; j < variableCount; j++) {
    if (counts[j] !== 2 || isBinary(problem, j)) continue;
    add(first[j], [j, second[j]]);
    add(second[j], [j, first[j]]);
  }
  return links;
}

function addRow({ rows }: Problem, row: number, sign: number, sum: Map<number, number>): void {
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const a = (sum.get(rows.index[k]) ?? 0) + sign * rows.value[k];
    if (a === 0) sum.delete(rows.index[k]);
    else sum.set(rows.index[k], a);
  }
}

/** The chains in which enough cancels, as far as there is room for their sums. */
function chainsOf(problem: Problem): Chain[] {
  const { start, index, value } = problem.rows;
  const links = linksOf(problem);
  const visited = new Set<number>();
  const chains: Chain[] = [];
  let room = MAX_FILL.fixed + MAX_FILL.perEntry * value.length;
  for (const [first, { length }] of links) {
    if (length !== 1 || visited.has(first)) continue;
    const [chain, sum, variables]: [Chain, Map<number, number>, Set<number>] = [[], new Map(), new Set()];
    let fill = 0;
    for (let [row, sign] = [first, 1]; ;) {
      visited.add(row);
      chain.push([row, sign]);
      addRow(problem, row, sign, sum);
      for (let k = start[row]; k < start[row + 1]; k++) variables.add(index[k]);
      fill += sum.size;
      const link = links.get(row)?.find(([level, next]) => !visited.has(next) && Math.abs(sum.get(level) ?? 0) === 1);
      if (!link) break;
      row = link[1];
      sign = -(sum.get(link[0]) as number) * value[index.indexOf(link[0], start[row])];
    }
    const others = variables.size - (chain.length - 1);
    const isWorthIt = others - sum.size >= Math.max(chain.length, MIN_CANCELLED * others);
    if (chain.length < MIN_CHAIN || !isWorthIt || fill > room) continue;
    chains.push(chain);
    room -= fill;
  }
  return chains;
}

/** A linear problem with the same solutions, in which each balance of such a chain is replaced by its running sum. */
export function withRunningSums(problem: Problem): Problem {
  const chains = problem.integer.includes(1) ? chainsOf(problem) : [];
  if (chains.length === 0) return problem;
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  const sums = new Map<number, [variable: number, coefficient: number][]>();
  for (const chain of chains) {
    const sum = new Map<number, number>();
    let side = 0;
    for (const [row, sign] of chain) {
      addRow(problem, row, sign, sum);
      rowLower[row] = rowUpper[row] = side += sign * problem.rowLower[row];
      sums.set(
        row,
        [...sum].sort(([j], [k]) => j - k),
      );
    }
  }
  const { rows } = problem;
  const start = new Int32Array(problem.rowCount + 1);
  const index: number[] = [];
  const value: number[] = [];
  const add = (j: number, a: number): unknown => [index.push(j), value.push(a)];
  for (let i = 0; i < problem.rowCount; i++) {
    const sum = sums.get(i);
    if (sum) for (const [j, a] of sum) add(j, a);
    else for (let k = rows.start[i]; k < rows.start[i + 1]; k++) add(rows.index[k], rows.value[k]);
    start[i + 1] = index.length;
  }
  return {
    ...problem,
    rowLower,
    rowUpper,
    rows: { start, index: Int32Array.from(index), value: Float64Array.from(value) },
  };
}
