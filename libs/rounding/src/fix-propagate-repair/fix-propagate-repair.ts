// Fix-propagate-repair (Salvagnin, Roberti and Fischetti): fixes the integers of a linear problem one by one, lets the
// rows narrow the others, and where a row is violated backtracks or repairs the partial assignment. It needs no LP.
import { clamp, entryCount } from '@nint/model';
import type { ReduceContext } from '../context';
import type { Fixing } from '../fix-and-propagate';
import { PartialAssignment } from './partial-assignment';
import type { ValueRule } from './values';
import { WalkRepair } from './walk-repair';

export interface Attempt {
  readonly order: Int32Array;
  readonly value: ValueRule;
  /** What is done once both branches of a variable fail. */
  readonly onFailure: 'backtrack' | 'repair';
  /** The work allowed, in passes over the problem's entries. Past it, the rest are fixed whatever they violate. */
  readonly passes: number;
}

/** The steps of one repair in the middle of an attempt, and of each round of the last. */
const REPAIR_STEPS = 200;
/** An attempt that ends with no more violated rows than this gets its work again for the last repair. */
const NEAR_MISS = 20;
/** Continuous ranges are narrowed for so many passes beyond an attempt's work. */
const CONTINUOUS_PASSES = 300;
/** An integer with more values than this is not tried at each. */
const WIDE_RANGE = 64;
/** A small problem gets at least the work of one with so many entries. */
const LEAST_ENTRIES = 2000;

export class FixPropagateRepair {
  private readonly assignment: PartialAssignment;
  private readonly walk: WalkRepair;
  /** For each decision that could still go the other way: its place in the order, its value and the trail's mark. */
  private readonly decisions: number[] = [];

  constructor(private readonly context: ReduceContext) {
    this.assignment = new PartialAssignment(context.problem);
    this.walk = new WalkRepair(this.assignment, context.scaling.rowScale, context.random);
  }

  /** A continuous variable is left at the cheap end of its range. */
  run(attempt: Attempt): Fixing {
    const { assignment, walk } = this;
    const { lower, upper, violated, problem } = assignment;
    const passWork = Math.max(entryCount(problem), LEAST_ENTRIES);
    const limit = assignment.operations + attempt.passes * passWork;
    assignment.continuousLimit = limit + CONTINUOUS_PASSES * passWork;
    assignment.reset();
    walk.forgetWeights();
    this.decisions.length = 0;
    this.fixInOrder(attempt, limit);
    const lastLimit = assignment.operations + attempt.passes * passWork;
    while (violated.size > 0 && assignment.operations < (violated.size <= NEAR_MISS ? lastLimit : limit))
      walk.run(REPAIR_STEPS);
    this.context.clock.spend(assignment.operations);
    assignment.operations = 0;
    const x = problem.cost.map((cost, j) => clamp(cost < 0 ? upper[j] : cost > 0 ? lower[j] : 0, lower[j], upper[j]));
    return { x, consistent: violated.size === 0 };
  }

  private fixInOrder(attempt: Attempt, limit: number): void {
    const { assignment, decisions } = this;
    const { lower, upper, violated } = assignment;
    let place = 0;
    while (place < attempt.order.length) {
      const j = attempt.order[place];
      if (lower[j] === upper[j]) {
        place++;
        continue;
      }
      const hasWorkLeft = assignment.operations < limit;
      const value = this.valueOf(j, attempt.value);
      const mark = assignment.mark();
      if (this.tryRange(j, value, value)) {
        if (attempt.onFailure === 'backtrack') decisions.push(place, value, mark);
      } else if (hasWorkLeft && this.tryOtherBranch(j, value)) {
        continue;
      } else if (hasWorkLeft && decisions.length > 0 && violated.size === 0) {
        place = this.backtrack(attempt.order);
      } else {
        decisions.length = 0;
        assignment.setRange(j, value, value);
        assignment.propagate(false);
        if (hasWorkLeft && this.walk.run(REPAIR_STEPS)) assignment.propagate(false);
      }
    }
  }

  /** A bound that was only guessed is no value to aim for. */
  private valueOf(j: number, rule: ValueRule): number {
    const { assignment } = this;
    const { lower, upper, rootLower, rootUpper, problem } = assignment;
    const value = clamp(Math.round(rule(j, assignment, this.context.random)), lower[j], upper[j]);
    const isGuessed =
      (value === rootUpper[j] && problem.upper[j] === Infinity) ||
      (value === rootLower[j] && problem.lower[j] === -Infinity);
    return isGuessed && upper[j] - lower[j] > WIDE_RANGE ? clamp(0, lower[j], upper[j]) : value;
  }

  /** Narrows and propagates, and takes it back if that violates a further row. */
  private tryRange(j: number, lower: number, upper: number): boolean {
    const { assignment } = this;
    const [mark, allowed] = [assignment.mark(), assignment.violated.size];
    assignment.setRange(j, lower, upper);
    if (assignment.propagate(true, allowed)) return true;
    assignment.undoTo(mark);
    return false;
  }

  /** Excludes a value that has failed. A wide range loses its neighbours too, lest it be tried value by value. */
  private tryOtherBranch(j: number, value: number): boolean {
    const [lower, upper] = [this.assignment.lower[j], this.assignment.upper[j]];
    const skip = upper - lower > WIDE_RANGE ? Math.floor((upper - lower) / WIDE_RANGE) + 1 : 1;
    const tryAbove = (): boolean => value + skip <= upper && this.tryRange(j, value + skip, upper);
    const tryBelow = (): boolean => value - skip >= lower && this.tryRange(j, lower, value - skip);
    return upper - value > value - lower ? tryAbove() || tryBelow() : tryBelow() || tryAbove();
  }

  /** Takes back decisions until one can go the other way, and returns its place. */
  private backtrack(order: Int32Array): number {
    const { decisions } = this;
    for (;;) {
      const [place, value, mark] = decisions.splice(-3);
      this.assignment.undoTo(mark);
      if (this.tryOtherBranch(order[place], value) || decisions.length === 0) return place;
    }
  }
}
