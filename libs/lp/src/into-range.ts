// Brings a linear problem toward the safe range by steps that only relax it, each rounded outward. So a bound on the
// result is a bound on the solutions inside the box that it was made for.
import { EnclosedSum, OBJECTIVE, type Problem, ProblemBuilder, roundedUpward } from '@nint/model';
import { dataErrors } from './certificates/data-error';
import { scaledExactly, type ScaledProblem, unscaled } from './equilibrate';
import type { NodeBox } from './relaxation';
import { constraintFault, isInSafeRange, magnitudeRange, SAFE_RANGE } from './safe-range';

/** A term that can move its row by no more than this, beside a largest entry of 1 or more, goes to the side. */
const NEGLIGIBLE_TERM = 1e-6;
/** If that is not enough, a tiny entry that can move it by this much goes too, which weakens the bound a little. */
const SLIGHT_TERM = 1e-2;
/** A cost of this many times the best objective keeps its variable near zero as well as a larger one would. */
const PROHIBITIVE = 1e4;

type Term = readonly [variable: number, coefficient: number];

/** Σ terms ≤ side. */
interface Inequality {
  readonly terms: readonly Term[];
  readonly side: number;
}

/** The most that `side` less the terms can be, with each variable at the bound where its term is least (−1) or greatest (1). */
function roomLeft(side: number, terms: readonly Term[], { lower, upper }: NodeBox, end: number): EnclosedSum | null {
  const sum = new EnclosedSum();
  sum.addMultiple(1, side);
  for (const [j, a] of terms) {
    const bound = end * a > 0 ? upper[j] : lower[j];
    if (!Number.isFinite(bound)) return null;
    sum.addProduct(-a, bound);
  }
  return sum;
}

/**
 * Coefficient tightening. If the row can pass its side by at most E, then it holds as soon as an integer with a
 * coefficient of E or more leaves the bound that loads it. So that coefficient may be E. Null if the row always holds.
 */
function withTightMs(row: Inequality, integer: Uint8Array, box: NodeBox): Inequality | null {
  const { terms } = row;
  const rough = roomLeft(row.side, terms, box, 1);
  if (!rough) return row;
  if (rough.least >= 0) return null;
  const isBig = ([j, a]: Term): boolean => integer[j] === 1 && Math.abs(a) > -2 * rough.least;
  const [big, rest] = [terms.filter(isBig), terms.filter((term) => !isBig(term))];
  const loaded = roomLeft(row.side, big, box, 1)?.most ?? Infinity;
  const excess = -(roomLeft(loaded, rest, box, 1)?.least ?? -Infinity);
  if (big.length === 0 || !(excess > 0)) return row;
  const tight = big.map(([j, a]): Term => [j, Math.sign(a) * Math.ceil(excess)]);
  const opposite = tight.map(([j, a]): Term => [j, -a]);
  return { terms: [...rest, ...tight], side: roomLeft(loaded, opposite, box, -1)?.most ?? Infinity };
}

/** Moves fixed variables, and tiny entries that cannot matter, to the side. */
function withoutSlightTerms({ terms, side }: Inequality, box: NodeBox, slight: number): Inequality {
  const { most } = magnitudeRange(terms.map(([, a]) => a));
  const isSlight = ([j, a]: Term): boolean => {
    const reach = Math.abs(a) * (box.upper[j] - box.lower[j]);
    const isTiny = Math.abs(a) < Math.max(SAFE_RANGE.leastEntry, most / SAFE_RANGE.rowRatio);
    return reach === 0 || (isTiny && reach <= slight * Math.min(1, most));
  };
  const moved = roomLeft(side, terms.filter(isSlight), box, -1)?.most ?? Infinity;
  return { terms: terms.filter((term) => !isSlight(term)), side: moved };
}

function addRows(builder: ProblemBuilder, problem: Problem, box: NodeBox, slight: number): void {
  const { start, index, value } = problem.rows;
  const errors = dataErrors(problem);
  for (let i = 0; i < problem.rowCount; i++) {
    const [above, below] = [1, -1].map((sign) => {
      const stated = sign > 0 ? box.rowUpper[i] : -box.rowLower[i];
      if (stated === Infinity) return null;
      const terms = Array.from(index.subarray(start[i], start[i + 1]), (j, k): Term => [j, sign * value[start[i] + k]]);
      // An engine's own tolerance covers a small data error, and an equation stays one.
      const side = errors[i] > NEGLIGIBLE_TERM ? roundedUpward(stated + errors[i]) : stated;
      const row = withTightMs({ terms, side }, problem.integer, box);
      return row && withoutSlightTerms(row, box, slight);
    });
    const add = ({ terms, side }: Inequality, least: number): void => {
      const row = builder.addRow(least, side);
      for (const [j, a] of terms) builder.addLinear(row, j, a);
    };
    const mirrors = (term: Term, k: number): boolean =>
      term[0] === below?.terms[k][0] && term[1] === -below.terms[k][1];
    if (above && below && above.terms.length === below.terms.length && above.terms.every(mirrors))
      add(above, -below.side);
    else for (const row of [above, below]) if (row) add(row, -Infinity);
  }
}

/** Lowers prohibitive costs and drops negligible ones. The offset takes the least that the difference can be. */
function withNarrowCosts({ problem, ...units }: ScaledProblem, box: NodeBox, cutoff: number): ScaledProblem {
  const { least, most } = magnitudeRange(problem.cost);
  if (most <= SAFE_RANGE.costRatio * least) return { problem, ...units };
  const size = cutoff < Infinity ? PROHIBITIVE * Math.abs(cutoff - problem.offset) : 0;
  const top = Math.min(most, Math.max(size, (SAFE_RANGE.costRatio * least) / 2));
  const offset = new EnclosedSum();
  offset.addMultiple(1, problem.offset);
  const cost = problem.cost.map((c, j) => {
    const narrowed = Math.abs(c) < top / SAFE_RANGE.costRatio ? 0 : Math.sign(c) * Math.min(Math.abs(c), top);
    const pressed = (c > 0 ? box.lower[j] : box.upper[j]) / units.unit[j];
    if (narrowed === c || !Number.isFinite(pressed)) return c;
    offset.addProduct(c, pressed);
    offset.addProduct(-narrowed, pressed);
    return narrowed;
  });
  return { problem: { ...problem, cost, offset: offset.least }, ...units };
}

/** An upper side or bound in the safe range, or none, that is no tighter. It stays as it is if there is no such. */
function loosened(value: number): number {
  const { leastValue, largestValue } = SAFE_RANGE;
  if (value > largestValue) return Infinity;
  return Math.abs(value) >= leastValue ? value : value > 0 ? leastValue : 0;
}

function withModerateValues({ problem, ...units }: ScaledProblem): ScaledProblem {
  const [lower, rowLower] = [problem.lower, problem.rowLower].map((values) => values.map((v) => 0 - loosened(-v)));
  const [upper, rowUpper] = [problem.upper, problem.rowUpper].map((values) => values.map(loosened));
  return { problem: { ...problem, lower, upper, rowLower, rowUpper }, ...units };
}

function relaxed(source: Problem, box: NodeBox, cutoff: number, slight: number): ScaledProblem | null {
  const builder = new ProblemBuilder();
  builder.offset = source.offset;
  source.cost.forEach((c, j) => {
    builder.addVariable(box.lower[j], box.upper[j], source.integer[j] === 1);
    builder.addLinear(OBJECTIVE, j, c);
  });
  addRows(builder, source, box, slight);
  const tightened = builder.build();
  const hasWideRows = constraintFault(tightened)?.kind === 'coefficients';
  const scaled = withModerateValues(withNarrowCosts((hasWideRows ? scaledExactly : unscaled)(tightened), box, cutoff));
  return isInSafeRange(scaled.problem) ? scaled : null;
}

/** A relaxation in the safe range of a linear problem on a box, with the same variables in other units; or null. */
export function intoSafeRange(source: Problem, box: NodeBox, cutoff: number): ScaledProblem | null {
  return relaxed(source, box, cutoff, NEGLIGIBLE_TERM) ?? relaxed(source, box, cutoff, SLIGHT_TERM);
}
