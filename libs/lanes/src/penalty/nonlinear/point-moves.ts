import { clamp, entryCount, nint } from '@nint/model';
import { type MovingPoint, type Random, strideOf } from '@nint/numerics';

/** A variable with no bound stays within this, so that sums keep their precision. */
const FARTHEST = 1e9;
/** The share of the steps that may cross the whole range. The others keep to the variable's own length. */
const JUMP_SHARE = 0.25;
/** A length grows with each step that is accepted and shrinks with each that is not, so that a third are accepted. */
const LENGTHENING = 1.4;
const SHORTENING = 0.85;
const SHORTEST = 1e-9;
/** A link looks at up to this many variables of a row for one that can mend it. */
const LINK_TRIES = 8;
/** A continuous variable's slope is taken over this share of its stride, and it takes this many steps to a row's side. */
const PROBE = 1e-6;
const NEWTON_STEPS = 3;
/** A row is measured by this many random steps of each of its variables, within limits that keep its square a double. */
const PROBES = 2;
const LARGEST_LOGARITHM = 140;
/** A step costs all of its variable's terms, so with one vast term the measuring must end early. */
const PROBE_OPERATIONS = 1e6;
const PROBE_PASSES = 100;

/** The moves of a point whose integers stay whole: a random step of one variable, and links that mend a row. */
export class PointMoves {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** Each variable's usual step, as a share of its stride. */
  private readonly length: Float64Array;
  /** The variable whose usual step is on trial, or −1. */
  private stepped = -1;

  constructor(
    private readonly point: MovingPoint,
    private readonly random: Random,
  ) {
    const { lower, upper } = point.problem;
    this.lower = lower.map((bound, j) => (bound > -Infinity ? bound : Math.min(0, upper[j]) - FARTHEST));
    this.upper = upper.map((bound, j) => (bound < Infinity ? bound : Math.max(0, lower[j]) + FARTHEST));
    this.length = new Float64Array(lower.length);
    this.forgetLengths();
  }

  forgetLengths(): void {
    this.length.fill(1 / 4);
  }

  /** For the moves of one-hot rows. */
  add(variable: number, step: number): void {
    this.point.set(variable, this.point.x[variable] + step);
  }

  step(j: number): void {
    const { point, random, lower, upper } = this;
    const value = point.x[j];
    const isJump = random.next() < JUMP_SHARE;
    const isUp = value === lower[j] || (value < upper[j] && random.next() < 0.5);
    const size = strideOf(lower[j], upper[j], value) * (isJump ? random.next() : 2 * this.length[j]) * random.next();
    const step = point.problem.integer[j] ? Math.max(1, nint(size)) : size;
    this.stepped = isJump ? -1 : j;
    point.set(j, clamp(isUp ? value + step : value - step, lower[j], upper[j]));
  }

  /** The geometric mean of what one step changes: the objective, and then each row. */
  typicalChanges(movable: Int32Array): Float64Array {
    const { point } = this;
    const { touched, activity, activityBefore } = point;
    const logarithms = new Float64Array(activity.length + 1);
    const counts = logarithms.slice();
    const report = (line: number, change: number): void => {
      if (change === 0 || !Number.isFinite(change)) return;
      logarithms[line] += Math.log(Math.abs(change));
      counts[line]++;
    };
    const limit = point.operations + PROBE_OPERATIONS + PROBE_PASSES * entryCount(point.problem);
    for (let k = 0; k < PROBES * movable.length && point.operations < limit; k++) {
      this.step(movable[k % movable.length]);
      report(0, point.objective - point.objectiveBefore);
      for (const i of touched.items.subarray(0, touched.size)) report(i + 1, activity[i] - activityBefore[i]);
      point.reject();
    }
    return logarithms.map((sum, line) =>
      Math.exp(clamp(sum / counts[line] || 0, -LARGEST_LOGARITHM, LARGEST_LOGARITHM)),
    );
  }

  /** Learns from what became of the last move. */
  note(isAccepted: boolean): void {
    const { length, stepped } = this;
    if (stepped >= 0)
      length[stepped] = clamp(length[stepped] * (isAccepted ? LENGTHENING : SHORTENING), SHORTEST, 1 / 2);
    this.stepped = -1;
  }

  /** Moves one more variable so that a broken row holds, or comes nearer to it. Returns false if it finds none. */
  link(row: number): boolean {
    const { point, random } = this;
    const { start, index } = point.problem.pattern;
    const count = start[row + 1] - start[row];
    for (let tries = Math.min(LINK_TRIES, 2 * count); tries > 0; tries--) {
      const entry = start[row] + random.below(count);
      point.operations += 8;
      if (point.moved.has(index[entry]) || !this.approach(row, entry)) continue;
      const isCurved = !point.problem.integer[index[entry]];
      for (let k = 1; isCurved && k < NEWTON_STEPS && point.violation(row) > 0 && this.approach(row, entry); k++);
      return true;
    }
    return false;
  }

  private approach(row: number, entry: number): boolean {
    const { point, random, lower, upper } = this;
    const { pattern, integer, rowLower, rowUpper } = point.problem;
    const j = pattern.index[entry];
    const value = point.x[j];
    const isUp = value === lower[j] || (value < upper[j] && random.next() < 0.5);
    const probe = (isUp ? 1 : -1) * (integer[j] ? 1 : PROBE * strideOf(lower[j], upper[j], value));
    const slope = pattern.value[entry] + point.termChange(row, j, value + probe) / probe;
    const wanted = (clamp(point.activity[row], rowLower[row], rowUpper[row]) - point.activity[row]) / slope;
    if (!Number.isFinite(wanted)) return false;
    const step = integer[j] ? Math.sign(wanted) * Math.max(1, Math.ceil(Math.abs(wanted) - 1e-9)) : wanted;
    const target = clamp(value + step, lower[j], upper[j]);
    if (target !== value) point.set(j, target);
    return target !== value;
  }
}
