import { expandPoint, type IndexedProblem, indexProblem, type Problem, restrict } from '@nint/model';
import type { WayBack } from './postsolve';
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
  readonly wayBack: WayBack;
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
  const kept = new Int32Array(original.variableCount).map((_, j) => j);
  const substitutions = { variables: new Int32Array(0), rows: new Int32Array(0), coefficients: new Float64Array(0) };
  const wayBack = { kept, fixed: new Float64Array(kept.length), substitutions };
  return { problem: indexProblem(whole), wayBack, box: whole };
}

/** Simplifies a problem. Returns null where that proves it infeasible. */
export function presolve(original: Problem): Presolved | null {
  const whole = withWholeBounds(original);
  if (whole === null) return null;
  let problem = indexProblem(whole);
  const box = propagatedBox(problem);
  if (box === null) return null;

  const { problem: substituted, substitutions } = substituteSlacks(problem);
  const isUnchanged = substituted === problem;
  if (!isUnchanged) problem = indexProblem(substituted);
  let kept: Int32Array = new Int32Array(original.variableCount).map((_, j) => j);
  let fixed: Float64Array = new Float64Array(original.variableCount);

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
  return { problem, wayBack: { kept, fixed, substitutions }, box };
}
