import { FEASIBILITY_TOLERANCE, type Problem } from '@nint/model';
import { DisjointSets } from '@nint/numerics';
import { MAX_BOUND } from '../literals';

/** The values that the search tries: x_j = origin_j + X_j / density_j, for whole X_j between the bounds. */
export interface Grid {
  readonly origin: Float64Array;
  readonly density: Float64Array;
  readonly lower: Int32Array;
  readonly upper: Int32Array;
  /** Whether it has every point of the problem: all variables are integers, and no bound had to be made up. */
  readonly isComplete: boolean;
}

const MAX_DIGITS = 6;
/** A variable that must balance a row of unlike coefficients gets at least this many values. */
const FINE_STEPS = 1e4;
/** A missing bound lies this many times the model's largest number away. */
const MADE_UP_REACH = 100;

/** The decimal places of a number, up to `MAX_DIGITS`. */
function digitsOf(value: number): number {
  if (!Number.isFinite(value)) return 0;
  let digits = 0;
  for (let scaled = value; digits < MAX_DIGITS && Math.abs(scaled - Math.round(scaled)) > 1e-7; scaled *= 10) digits++;
  return digits;
}

function largestNumber({ lower, upper, rowLower, rowUpper, rows }: Problem): number {
  let largest = 1;
  for (const numbers of [lower, upper, rowLower, rowUpper, rows.value]) {
    for (let k = 0; k < numbers.length; k++) {
      const size = Math.abs(numbers[k]);
      if (size > largest && size < Infinity) largest = size;
    }
  }
  return largest;
}

/**
 * The decimal places for each continuous variable. Where a row's continuous coefficients are alike, as in flows and
 * precedences, vertices tend to have the places of the row's other numbers, and its variables share one grid.
 * In any other row, the variable that reaches furthest gets a fine grid.
 */
function continuousDigits(problem: Problem, ranges: Float64Array, refinement: number): Int8Array {
  const { variableCount, rowCount, rows, integer, lower, upper } = problem;
  const digits = new Int8Array(variableCount);
  // No bound and no big M may overflow on the grid.
  const finest = ranges.map((range) => MAX_BOUND / Math.max(1, range));
  const groups = new DisjointSets(variableCount);
  for (let i = 0; i < rowCount; i++) {
    let widest = -1;
    let isAlike = true;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      if (integer[rows.index[k]]) continue;
      const a = Math.abs(rows.value[k]);
      if (widest >= 0 && a !== Math.abs(rows.value[widest])) isAlike = false;
      if (widest < 0 || a * ranges[rows.index[k]] > Math.abs(rows.value[widest]) * ranges[rows.index[widest]])
        widest = k;
    }
    if (widest < 0) continue;
    const j = rows.index[widest];
    if (!isAlike) {
      digits[j] = Math.max(digits[j], Math.min(MAX_DIGITS, Math.ceil(Math.log10(FINE_STEPS / ranges[j]))));
      continue;
    }
    const unit = rows.value[widest];
    digits[j] = Math.max(digits[j], digitsOf(problem.rowLower[i] / unit), digitsOf(problem.rowUpper[i] / unit));
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      finest[j] = Math.min(finest[j], Math.max(1, MAX_BOUND / 2 / Math.abs(rows.value[k] / unit)));
      if (integer[rows.index[k]]) digits[j] = Math.max(digits[j], digitsOf(rows.value[k] / unit));
      else groups.join(j, rows.index[k]);
    }
  }
  for (let j = 0; j < variableCount; j++) {
    const group = groups.find(j);
    digits[group] = Math.max(digits[group], digits[j], digitsOf(lower[j]), digitsOf(upper[j]));
    finest[group] = Math.min(finest[group], finest[j]);
  }
  const placesOf = (group: number): number =>
    Math.min(digits[group] + refinement, Math.floor(Math.log10(finest[group])));
  return digits.map((_, j) => (integer[j] ? 0 : placesOf(groups.find(j))));
}

/** `refinement` gives each continuous variable so many more decimal places, as far as its range allows. */
export function gridOf(problem: Problem, refinement: number): Grid {
  const { variableCount, integer } = problem;
  const reach = Math.min(MAX_BOUND / 2, MADE_UP_REACH * largestNumber(problem));
  const from = problem.lower.map((bound, j) => (bound > -Infinity ? bound : Math.min(0, problem.upper[j]) - reach));
  const to = problem.upper.map((bound, j) => (bound < Infinity ? bound : Math.max(0, problem.lower[j]) + reach));
  const ranges = to.map((bound, j) => bound - from[j]);
  const isInteger = !integer.includes(0);
  const digits = isInteger ? null : continuousDigits(problem, ranges, refinement);
  const origin = new Float64Array(variableCount);
  const density = new Float64Array(variableCount).fill(1);
  const lower = new Int32Array(variableCount);
  const upper = new Int32Array(variableCount);
  let isComplete = isInteger;
  for (let j = 0; j < variableCount; j++) {
    if (digits) density[j] = 10 ** digits[j];
    const nearest = Math.min(to[j], Math.max(from[j], 0));
    if (Math.max(-from[j], to[j]) * density[j] > MAX_BOUND) origin[j] = Math.round(nearest);
    const first = Math.ceil((from[j] - origin[j] - FEASIBILITY_TOLERANCE / 2) * density[j]);
    const last = Math.floor((to[j] - origin[j] + FEASIBILITY_TOLERANCE / 2) * density[j]);
    lower[j] = Math.max(first, -MAX_BOUND);
    upper[j] = Math.min(integer[j] ? last : Math.max(first, last), MAX_BOUND);
    isComplete &&= problem.upper[j] - problem.lower[j] < Infinity && lower[j] === first && upper[j] === last;
  }
  return { origin, density, lower, upper, isComplete };
}
