import { expandPoint, type IndexedProblem, indexProblem, isLinear, type Problem, restrict } from '@nint/model';
import { reduceLinear, workLimitFor } from './linear/reduce-linear';
import { type PostsolveStack, StepRecorder } from './postsolve-stack';
import { isStableSet } from './profile';
import { REDUCTIONS } from './reductions';
import { withRunningSums } from './running-sums';
import { substituteSlacks } from './slack-columns';
import { type Box, propagatedBox, tightenBounds, withWholeBounds } from './tighten-bounds';
import { tightenRows } from './tighten-rows';

/** Each round rebuilds the problem, and later rounds seldom find much. */
const ROUND_LIMIT = 4;
/** A round that removes less than this share of the variables and rows is the last. */
const LEAST_SHRINKAGE = 1e-3;

export interface Presolved {
  /** Has the original's optimal value, and gives the same objective at corresponding points. */
  readonly problem: IndexedProblem;
  readonly stack: PostsolveStack;
  /** The bounds of the original's variables, after propagation. */
  readonly box: Box;
}

const copyOf = ({ lower, upper }: Box): Box => ({ lower: lower.slice(), upper: upper.slice() });
const sizeOf = (problem: Problem): number => problem.variableCount + problem.rowCount;

/** With no rows and no expressions, only a fixed variable could simplify a problem. */
function leavesNothingToDo(problem: Problem, { lower, upper }: Box): boolean {
  return problem.rowCount === 0 && !problem.expressions && lower.every((bound, j) => bound < upper[j]);
}

/** Only rounds the bounds of integers. Returns null where that leaves some variable no value. */
export function withoutPresolve(original: Problem): Presolved | null {
  const whole = withWholeBounds(original);
  if (whole === null) return null;
  const kept = new Int32Array(whole.variableCount).map((_, j) => j);
  const stack = { kept, fixed: new Float64Array(kept.length), steps: new StepRecorder().build() };
  return { problem: indexProblem(whole), stack, box: whole };
}

function presolveLinear(whole: Problem, timeLimit?: number): Presolved | null {
  // The search for stable sets needs its rows and its equal costs as they are.
  const reductions = isStableSet(whole) ? REDUCTIONS.filter(({ keepsForm }) => keepsForm) : REDUCTIONS;
  const { reduced } = reduceLinear(withRunningSums(whole), { reductions, workLimit: workLimitFor(whole, timeLimit) });
  if (reduced === null) return null;
  const isBounded = whole.lower.every((lower, j) => whole.upper[j] - lower < Infinity);
  const box = (isBounded ? null : propagatedBox(indexProblem(whole))) ?? whole;
  return { problem: indexProblem(reduced.problem), stack: reduced.stack, box };
}

/** Products and expressions keep their variables, so only slacks are substituted, and only bounds and rows tightened. */
function presolveNonlinear(whole: Problem): Presolved | null {
  let problem = indexProblem(whole);
  const box = propagatedBox(problem);
  if (box === null) return null;

  const { problem: substituted, steps } = substituteSlacks(problem);
  const isUnchanged = substituted === problem;
  if (!isUnchanged) problem = indexProblem(substituted);
  let kept: Int32Array = new Int32Array(whole.variableCount).map((_, j) => j);
  let fixed: Float64Array = new Float64Array(whole.variableCount);

  for (let round = 0; round < ROUND_LIMIT; round++) {
    const bounds = tightenBounds(problem, round === 0 && isUnchanged ? copyOf(box) : undefined);
    if (bounds && leavesNothingToDo(problem, bounds)) break;
    const smaller = bounds && restrict(problem, bounds.lower, bounds.upper);
    const tightened = smaller && tightenRows(smaller.problem);
    if (smaller === null || tightened === null) return null;
    const outer = kept;
    fixed = expandPoint({ kept, fixed }, smaller.fixed);
    kept = smaller.kept.map((j) => outer[j]);
    const shrank = sizeOf(tightened) < (1 - LEAST_SHRINKAGE) * sizeOf(problem);
    problem = indexProblem(tightened);
    if (!shrank) break;
  }
  return { problem, stack: { kept, fixed, steps }, box };
}

/** Simplifies a problem, as far as suits a solve's time limit. Returns null where that proves it infeasible. */
export function presolve(original: Problem, timeLimit?: number): Presolved | null {
  const whole = withWholeBounds(original);
  return whole && (isLinear(whole) ? presolveLinear(whole, timeLimit) : presolveNonlinear(whole));
}
