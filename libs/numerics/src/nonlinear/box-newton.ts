import { clamp } from '@nint/model';
import type { Random } from '../random';
import { strideOf } from './local-units';
import { NewtonStep } from './newton-step';
import type { PenalisedFunction } from './penalised-function';

/** A variable with no bound stays within this, so that an unbounded descent ends at a finite point. */
const FARTHEST = 1e9;
/** A step goes at most this many strides of each variable: at first, and within limits as it adapts. */
const FIRST_RADIUS = 0.25;
const RADIUS_LIMITS = [1e-6, 4] as const;
/** A step must gain this share of what its model promises. */
const SUFFICIENT_DECREASE = 1e-4;
/** A refused step is cut to a quarter, this many times at most: down to the last digit of a double. */
const BACKTRACK = 0.25;
const BACKTRACK_LIMIT = 26;
/** Golden sections after backtracking. They carry the point past the place where a row begins to act. */
const REFINEMENTS = 5;
const GOLDEN = 0.381966;
/** A step that gains this much more than promised is doubled: on an exponential, Newton's method only creeps. */
const BETTER_THAN_PROMISED = 1.1;
const DOUBLING_LIMIT = 10;
/** A gain below this share of the value is rounding. */
const ROUNDING = 4e-16;
/** Tries at a point where the function is defined. Each looks further, up to a whole stride. */
const DOMAIN_TRIES = 40;
const FIRST_NUDGE = 1e-6;

/** Lowers a penalised function on a box, by Newton steps with a line search. It never leaves the function's domain. */
export class BoxNewton {
  readonly x: Float64Array;
  /** The problem's bounds, made finite. The caller may change them. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** F(x), as of the last call. */
  value = Infinity;
  private radius = FIRST_RADIUS;
  private readonly newton: NewtonStep;
  private readonly trial: Float64Array;

  constructor(private readonly penalised: PenalisedFunction) {
    const { variableCount, lower, upper } = penalised.problem;
    this.x = new Float64Array(variableCount);
    this.trial = new Float64Array(variableCount);
    this.lower = lower.map((bound, j) => (bound > -Infinity ? bound : Math.min(0, upper[j]) - FARTHEST));
    this.upper = upper.map((bound, j) => (bound < Infinity ? bound : Math.max(0, lower[j]) + FARTHEST));
    this.newton = new NewtonStep(penalised);
  }

  /** Goes to a point, or near it if the function is undefined there. Says whether it found a place. */
  startAt(start: Float64Array, random: Random): boolean {
    const { x, lower, upper, penalised } = this;
    const centre = start.map((value, j) => clamp(Number.isFinite(value) ? value : 0, lower[j], upper[j]));
    x.set(centre);
    for (let tries = 0; tries < DOMAIN_TRIES; tries++) {
      if ((this.value = penalised.value(x)) < Infinity) return true;
      // An overflow calls for smaller values, so every second try also draws in towards zero.
      const kept = tries % 2 === 0 ? 1 : 0.5 ** tries;
      centre.forEach((value, j) => (x[j] = clamp(kept * value, lower[j], upper[j])));
      this.scatter(Math.min(1, FIRST_NUDGE * 2 ** tries), random);
    }
    return false;
  }

  /** Moves each variable to a random place within `reach` strides. */
  scatter(reach: number, random: Random): void {
    const { x, lower, upper } = this;
    for (let j = 0; j < x.length; j++) {
      const radius = reach * this.strideOf(j);
      x[j] = random.between(Math.max(lower[j], x[j] - radius), Math.min(upper[j], x[j] + radius));
    }
  }

  /** Takes up to that many steps, and says whether it reached a point where none gains more than `enough`. */
  minimise(steps: number, enough: number): boolean {
    this.value = this.penalised.value(this.x);
    this.radius = Math.max(this.radius, FIRST_RADIUS);
    for (let left = steps; left > 0; left--) {
      const before = this.value;
      if (before === Infinity) return true;
      const promised = this.step();
      const gain = before - this.value;
      if (gain === 0 || Math.max(gain, promised) <= enough) return true;
    }
    return false;
  }

  private strideOf(j: number): number {
    const { lower, upper } = this.penalised.problem;
    return strideOf(lower[j], upper[j], this.x[j]);
  }

  /** Returns the gain that the model promised. The function is left evaluated at x. */
  private step(): number {
    const { x, newton, penalised } = this;
    penalised.differentiate(x);
    for (let j = 0; j < x.length; j++) {
      const reach = this.radius * this.strideOf(j);
      newton.least[j] = Math.max(this.lower[j] - x[j], -reach);
      newton.most[j] = Math.min(this.upper[j] - x[j], reach);
    }
    const promised = newton.solve();
    if (!(promised > ROUNDING * Math.abs(this.value))) return 0;
    const length = this.searchLine(promised);
    this.radius = clamp(this.radius * (length >= 1 ? 2 : 0.5), ...RADIUS_LIMITS);
    if (length > 0) this.place(length, x);
    this.value = penalised.value(x);
    return promised;
  }

  /** The multiple of the Newton step to take, or 0. */
  private searchLine(promised: number): number {
    let length = 1;
    let value = this.valueAt(1);
    if (this.value - value > BETTER_THAN_PROMISED * promised) {
      for (let next, left = DOUBLING_LIMIT; left > 0 && (next = this.valueAt(2 * length)) < value; left--) {
        [length, value] = [2 * length, next];
      }
    }
    for (let tries = 0; !(this.value - value > SUFFICIENT_DECREASE * length * promised); tries++) {
      if (tries === BACKTRACK_LIMIT || length * promised < ROUNDING * Math.abs(this.value)) return 0;
      value = this.valueAt((length *= BACKTRACK));
    }
    return length >= 1 ? length : this.refine(length, value);
  }

  private refine(accepted: number, acceptedValue: number): number {
    let [low, best, high, least] = [0, accepted, accepted / BACKTRACK, acceptedValue];
    for (let k = 0; k < REFINEMENTS; k++) {
      const probe = best + GOLDEN * ((high - best > best - low ? high : low) - best);
      const value = this.valueAt(probe);
      const [kept, dropped] = value < least ? [probe, best] : [best, probe];
      if (dropped < kept) low = dropped;
      else high = dropped;
      [best, least] = [kept, Math.min(least, value)];
    }
    return best;
  }

  private valueAt(length: number): number {
    this.place(length, this.trial);
    return this.penalised.value(this.trial);
  }

  private place(length: number, target: Float64Array): void {
    const { x, lower, upper } = this;
    const { step } = this.newton;
    for (let j = 0; j < x.length; j++) {
      // x + (bound − x) may miss the bound by a rounding.
      const move = length * step[j];
      target[j] = move <= lower[j] - x[j] ? lower[j] : move >= upper[j] - x[j] ? upper[j] : x[j] + move;
    }
  }
}
