// The trivial heuristic: an answer for a solve whose time may run out before its search begins.
import { clamp, hasExpressions, indexProblem, isFeasible, objectiveValue, type Problem } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import { descend } from '@nint/rounding';

/** Planning a model and setting up its lanes take up to about this many times as long as reading it. */
const PLANNING_PER_READING = 1.5;

export function needsTrivialSolution(readingSeconds: number, secondsLeft: number): boolean {
  return secondsLeft < PLANNING_PER_READING * readingSeconds;
}

/** A descent from the point nearest to zero, which suits a packing, or from the upper bounds, which suit a cover. */
export function trivialSolution(problem: Problem): Incumbent | null {
  if (hasExpressions(problem) || problem.logic) return null;
  const nearZero = problem.lower.map((lower, j) => clamp(0, lower, problem.upper[j]));
  const highest = problem.upper.map((upper, j) => (upper < Infinity ? upper : nearZero[j]));
  const x = [nearZero, highest].find((start) => isFeasible(problem, start));
  if (!x) return null;
  descend(indexProblem(problem), x);
  const objective = objectiveValue(problem, x);
  return Number.isFinite(objective) && isFeasible(problem, x) ? { x, objective } : null;
}
