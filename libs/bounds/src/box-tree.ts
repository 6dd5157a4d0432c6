// Branch-and-bound on the semidefinite dual bound, for small problems with any mix of bounded variables.
import { clamp, entryCount, type IndexedProblem, lineLength, nint, OPTIMALITY_GAP } from '@nint/model';
import { Domain } from '@nint/numerics';
import { semidefiniteBound } from './dual-bounds';
import type { Searcher } from './enumeration';
import { objectiveStep, roundedUp, termBound } from './term-bound';
import { type Box, onUnitBox, type UnitBox } from './unit-box';
import { VectorRelaxation } from './vector-relaxation';
import type { Work } from './work';

/** With more variables, a node takes many milliseconds and the tree is large. */
const MAX_VARIABLES = 80;
const MAX_OPEN_NODES = 5000;
/** A node's rounds. One that gains less than this share of the way to the incumbent is the last. */
const ROUNDS = 4;
const LEAST_GAIN = 0.5;
/** A range with no claim to be split still has this much, for its whole width, so that every range shrinks in time. */
const LEAST_CLAIM = 1e-4;

interface Node extends Box {
  readonly bound: number;
}

export function suitsBoxTree({ variableCount, lower, upper }: IndexedProblem): boolean {
  return variableCount <= MAX_VARIABLES && lower.every((low, j) => upper[j] - low < Infinity);
}

/** The variable on which the relaxation is furthest from a point of the problem. */
function chooseVariable(problem: IndexedProblem, box: UnitBox, relaxation: VectorRelaxation, x: Float64Array): number {
  const d = relaxation.multipliers();
  const claims = Array.from(box.kept, (j, k) => {
    const fraction = problem.integer[j] ? Math.abs(x[j] - nint(x[j])) : 0;
    const width = box.radius[j] / (problem.upper[j] - problem.lower[j]);
    const spread = relaxation.variance(k) * (Math.abs(d[k]) / relaxation.scale + LEAST_CLAIM);
    return spread + fraction + LEAST_CLAIM * width || 0;
  });
  return box.kept[claims.indexOf(Math.max(...claims))];
}

/** Where the first part of a range ends, and where the second begins. */
function splitOf(problem: IndexedProblem, { lower, upper }: Box, j: number, value: number): [number, number] {
  const isInRows = lineLength(problem.columns, j) + lineLength(problem.productIncidence, j) > 0;
  // The objective is concave in this variable alone, so one end is as good as any point between.
  if (!isInRows && problem.squares[j] <= 0) return [lower[j], upper[j]];
  const quarter = (upper[j] - lower[j]) / 4;
  const at = clamp(value || 0, lower[j] + quarter, upper[j] - quarter);
  return problem.integer[j] ? [Math.floor(at), Math.floor(at) + 1] : [at, at];
}

/** Tells ever better bounds, and offers the relaxations' points, which need be neither whole nor feasible. */
export function* searchBoxTree(problem: IndexedProblem, searcher: Searcher, tell: (bound: number) => void): Work {
  const step = objectiveStep(problem);
  const cutoff = (): number => searcher.best() * (1 - (Math.sign(searcher.best()) * OPTIMALITY_GAP) / 2);
  /** By falling bound. */
  const open: Node[] = [{ lower: problem.lower, upper: problem.upper, bound: -Infinity }];
  let closed = searcher.best();

  for (let node = open.pop(); node; node = open.pop()) {
    tell(Math.min(closed, node.bound));
    if (open.length > MAX_OPEN_NODES) return;
    const domain = new Domain({ ...problem, lower: node.lower, upper: node.upper });
    const box = domain.propagate() ? onUnitBox(problem, domain) : 'infeasible';
    yield 200 * entryCount(problem) + 2e4;
    if (box === 'unbounded') return;
    if (box === 'infeasible') continue;

    let { bound } = node;
    const raise = (proved: number): void => void (bound = Math.max(bound, roundedUp(proved, problem.offset, step)));
    raise(Math.max(termBound(problem, domain), termBound(box.problem, box.problem)));
    const relaxation = new VectorRelaxation(box.problem);
    if (bound < cutoff() && box.kept.length > 0) {
      const isEnough = (_: number, gain: number): boolean =>
        bound >= cutoff() || gain < LEAST_GAIN * (cutoff() - bound);
      yield* semidefiniteBound(box.problem, relaxation, { rounds: ROUNDS, tell: raise, isEnough });
    }
    const x = box.centre.slice();
    box.kept.forEach((j, k) => (x[j] += box.radius[j] * (relaxation.mean(k) || 0)));
    if (bound < cutoff()) searcher.offer(x);
    if (bound >= cutoff() || box.kept.length === 0) {
      closed = Math.min(closed, bound);
      continue;
    }

    const j = chooseVariable(problem, box, relaxation, x);
    const [end, begin] = splitOf(problem, domain, j, x[j]);
    const { lower, upper } = domain;
    const at = open.findLastIndex((other) => other.bound >= bound) + 1;
    open.splice(at, 0, { lower, upper: upper.with(j, end), bound }, { lower: lower.with(j, begin), upper, bound });
  }
  tell(closed);
}
