// Either-or conditions as binaries and big-M rows. With L ≤ x ≤ U from the implied box, and y binary:
//
//     x = 0 or l ≤ x ≤ u (l > 0)      l·y ≤ x ≤ U·y
//     SOS1, SOS2                      L·Σ y_w ≤ x ≤ U·Σ y_w over the windows w that hold x;   Σ y ≤ 1
//     b = 1  →  g(x) ≤ c              g(x) ≤ c + (max g − c)·(1 − b)
//
// Any M gives only true solutions. Only an M from a true bound gives them all.
import {
  activityRange,
  builderWithRows,
  copyTerms,
  excessSpan,
  type Indicator,
  isBinary,
  largestMagnitude,
  type Logic,
  NO_LOGIC,
  type OrderedSet,
  type Problem,
  type ProblemBuilder,
  type SemiVariable,
  toleranceAt,
  type Violation,
} from '@nint/model';
import type { Box } from '../tighten-bounds';
import { windowCount } from './helpers';
import { impliedBox } from './implied-box';

/** With a larger M, a binary that is zero to an engine's tolerance lets whole units through. */
const LARGEST_TRUSTED_M = 1e7;
/** An engine would drop a smaller coefficient, and a larger M is never wrong. */
const LEAST_M = 1e-3;
/** A guessed M is this many times the largest side or bound, and at least this many times 10. */
const GUESS_FACTOR = 100;

/** A condition, as a violation would name it. */
export type Condition = Pick<Violation, 'kind' | 'index'>;

export interface Lowering {
  /** The problem's own variables and rows come first, and keep their numbers. */
  readonly problem: Problem;
  /** The conditions that lack a bound. With none, `problem` has exactly the original's solutions. */
  readonly loose: readonly Condition[];
}

/** What becomes of a row that has no M: it is left out, which relaxes, or gets a guess, which restricts. */
export type Fallback = 'relax' | 'restrict';

function guessedM({ lower, upper, rowLower, rowUpper }: Problem, { semis, indicators }: Logic): number {
  const conditional = Float64Array.from([...semis, ...indicators].flatMap((sides) => [sides.lower, sides.upper]));
  const sizes = [lower, upper, rowLower, rowUpper, conditional].map((values) =>
    largestMagnitude(values.filter((value) => Math.abs(value) < LARGEST_TRUSTED_M)),
  );
  return Math.min(LARGEST_TRUSTED_M, GUESS_FACTOR * Math.max(10, ...sizes));
}

class Lowerer {
  readonly builder: ProblemBuilder;
  readonly loose: Condition[] = [];

  constructor(
    private readonly source: Problem,
    private readonly box: Box,
    private readonly guess: number | null,
  ) {
    this.builder = builderWithRows(source, source.rowLower.keys());
  }

  addSemi({ variable: j, lower, upper }: SemiVariable): void {
    const { builder, box } = this;
    const on = builder.addVariable(0, 1, true);
    const near = lower > 0 ? lower : upper;
    const cannotBeZero = box.lower[j] > toleranceAt(0) || box.upper[j] < -toleranceAt(0);
    const row = near > 0 ? builder.addRow(0, Infinity) : builder.addRow(-Infinity, 0);
    builder.addLinear(row, j, 1);
    if (cannotBeZero) return builder.addConstant(row, -near);
    builder.addLinear(row, on, -near);
    this.tie({ kind: 'semi', index: j }, j, [on]);
  }

  addSet(set: OrderedSet, index: number): void {
    const { builder } = this;
    const { variables, type } = set;
    const windows = Array.from({ length: windowCount(set) }, () => builder.addVariable(0, 1, true));
    const condition: Condition = { kind: 'sos', index };
    if (!excessSpan(set, (j) => this.mayBeNonzero(j))) {
      for (const j of variables) if (!this.mayBeNonzero(j)) this.tie(condition, j, []);
      return;
    }
    const areOwnSwitches = type === 1 && variables.every((j) => isBinary(this.source, j));
    const choice = builder.addRow(-Infinity, 1);
    for (const j of areOwnSwitches ? variables : windows) builder.addLinear(choice, j, 1);
    if (!areOwnSwitches)
      variables.forEach((j, k) => this.tie(condition, j, windows.slice(Math.max(0, k + 1 - type), k + 1)));
  }

  addIndicator({ row, variable, value, lower, upper }: Indicator): void {
    const { builder, box, source } = this;
    [builder.lower[variable], builder.upper[variable]] = [box.lower[variable], box.upper[variable]];
    const isFixed = box.lower[variable] === box.upper[variable];
    if (isFixed && box.lower[variable] !== value) return;
    const [least, most] = activityRange(source, row, box.lower, box.upper);
    for (const [sign, side, excess] of [
      [1, upper, most - upper],
      [-1, lower, lower - least],
    ]) {
      if (!Number.isFinite(side)) continue;
      const m = isFixed ? 0 : this.trusted({ kind: 'indicator', index: row }, excess);
      if (m === null) continue;
      const target = sign > 0 ? builder.addRow(-Infinity, side) : builder.addRow(side, Infinity);
      copyTerms(source, row, builder, target);
      // The side gives way by M·|b − value|.
      builder.addLinear(target, variable, value === 1 ? sign * m : -sign * m);
      builder.addConstant(target, -sign * m * value);
    }
  }

  private mayBeNonzero(j: number): boolean {
    return this.box.lower[j] < 0 || this.box.upper[j] > 0;
  }

  /** x is zero unless one of the switches is on. */
  private tie(condition: Condition, j: number, switches: readonly number[]): void {
    const { builder, box, source } = this;
    for (const [sign, own, reach] of [
      [1, source.upper[j], box.upper[j]],
      [-1, -source.lower[j], -box.lower[j]],
    ]) {
      const m = own > 0 ? this.trusted(condition, reach) : null;
      if (m === null) continue;
      const row = builder.addRow(-Infinity, 0);
      builder.addLinear(row, j, sign);
      for (const on of switches) builder.addLinear(row, on, -m);
    }
  }

  /** The M for a row that must give way by `needed`, or null if the row is left out. */
  private trusted(condition: Condition, needed: number): number | null {
    if (needed <= LARGEST_TRUSTED_M) return needed > 0 ? Math.max(needed, LEAST_M) : 0;
    this.loose.push(condition);
    return this.guess;
  }
}

/**
 * A problem with no logic in place of one with it. Null where propagation proves that there is no solution.
 * With a cutoff, "solution" means one whose objective is no higher, which often supplies the missing bounds.
 */
export function lowerLogic(problem: Problem, fallback: Fallback, cutoff = Infinity): Lowering | null {
  const { logic = NO_LOGIC, rowConstant } = problem;
  const box = impliedBox(problem, logic, cutoff);
  if (!box) return null;
  const lowerer = new Lowerer(problem, box, fallback === 'restrict' ? guessedM(problem, logic) : null);
  logic.semis.forEach((semi) => lowerer.addSemi(semi));
  logic.sets.forEach((set, index) => lowerer.addSet(set, index));
  logic.indicators.forEach((indicator) => lowerer.addIndicator(indicator));
  const lowered = lowerer.builder.build();
  const constants = rowConstant && { rowConstant: lowered.rowLower.map((_, i) => rowConstant[i] ?? 0) };
  return { problem: { ...lowered, ...constants }, loose: lowerer.loose };
}
