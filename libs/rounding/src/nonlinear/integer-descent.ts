import { clamp, improves, integerVariables, type Problem } from '@nint/model';
import { type Clock, MovingPoint, tapedProblem } from '@nint/numerics';

/** An unbounded problem could descend for ever. */
const PASS_LIMIT = 20;
const LONGEST_STEP = 2 ** 30;
/** A step costs all of its variable's terms, so with one vast term the descent ends after about 50 ms. */
const MAX_OPERATIONS = 3e7;

/** Moves single integers of a feasible point downhill while the rows allow it, on a problem with expressions. */
export class IntegerDescent {
  private readonly point: MovingPoint;
  private readonly integers: Int32Array;

  constructor(
    problem: Problem,
    private readonly clock: Clock,
  ) {
    this.point = new MovingPoint(tapedProblem(problem));
    this.integers = integerVariables(problem);
  }

  /** Works in place, and says whether any moved. */
  descend(x: Float64Array): boolean {
    const { point } = this;
    point.x.set(x);
    let moves = 0;
    for (let pass = 0, before = -1; pass < PASS_LIMIT && moves > before; pass++) {
      before = moves;
      point.refresh();
      for (const j of this.integers) {
        if (point.operations > MAX_OPERATIONS) break;
        for (const direction of [-1, 1]) {
          for (let step = direction; Math.abs(step) <= LONGEST_STEP && this.gains(j, step); step *= 2) moves++;
        }
      }
    }
    x.set(point.x);
    this.clock.spend(point.operations);
    point.operations = 0;
    return moves > 0;
  }

  private gains(j: number, step: number): boolean {
    const { point } = this;
    const { touched, activityBefore, problem } = point;
    const value = clamp(point.x[j] + step, problem.lower[j], problem.upper[j]);
    if (value === point.x[j]) return false;
    point.set(j, value);
    let isGood = point.undefinedTerms === 0 && improves(point.objective, point.objectiveBefore);
    for (let k = 0; isGood && k < touched.size; k++) {
      const i = touched.items[k];
      isGood = point.violation(i) <= point.violation(i, activityBefore[i]);
    }
    if (isGood) point.accept();
    else point.reject();
    return isGood;
  }
}
