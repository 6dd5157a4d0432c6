// The paper's z·x(1 − x), with a weight z_j and a summit θ_j for each integer. Between two whole numbers, at the
// fraction f, its slope is 2·z_j·(θ_j − f). It is concave, so its tangent lies above it, and minimising the tangent
// is a step of the difference-of-convex algorithm (Pham Dinh and Le Thi).
import { integerVariables, isBinary } from '@nint/model';
import type { SearchContext } from '../engine';

/** A first-order method leaves errors of this size. */
const NEARLY_WHOLE = 0.01;
/** General integers mostly follow from the binaries, and would hold those fast. Their weights begin this much lower. */
const GENERAL_WEIGHT = 0.002;
/** In a stage, a fractional variable's weight grows by a factor in this range, up to `MAX_WEIGHT` times the common one. */
const GROWTH = [1.15, 1.35] as const;
const MAX_WEIGHT = 1e4;
/** Its summit moves this share of the way to the end that it fails to reach, until it is pulled the other way. */
const SUMMIT_DRIFT = [0.07, 0.2] as const;
/** Weights and summits begin this far apart, which breaks the symmetries that a first-order method keeps. */
const NOISE = 0.2;

export class IntegralityPenalty {
  /** The tangent is Σ pull·|x − target|. */
  readonly target: Float64Array;
  readonly pull: Float64Array;
  readonly integers: Int32Array;
  private readonly weights: Float64Array;
  private readonly summits: Float64Array;
  private growth = 1;
  private drift = 0;

  constructor(private readonly context: SearchContext) {
    const vector = (): Float64Array => new Float64Array(context.problem.variableCount);
    [this.target, this.pull, this.weights, this.summits] = [vector(), vector(), vector(), vector()];
    this.integers = integerVariables(context.problem);
  }

  reset(): void {
    const { problem, random, schedule } = this.context;
    const hasBinaries = this.integers.some((j) => isBinary(problem, j));
    this.growth = random.between(...GROWTH);
    this.drift = random.scaleBetween(...SUMMIT_DRIFT);
    for (const j of this.integers) {
      const weight = random.between(1 - NOISE, 1 + NOISE) * (hasBinaries && !isBinary(problem, j) ? GENERAL_WEIGHT : 1);
      this.weights[j] = schedule.adaptive ? weight : 1;
      this.summits[j] = random.between(1 - NOISE, 1 + NOISE) / 2;
    }
  }

  fractionalAt(x: Float64Array): Int32Array {
    return this.integers.filter((j) => Math.abs(x[j] - Math.round(x[j])) > NEARLY_WHOLE);
  }

  /** The change of so many stages at once. */
  raise(x: Float64Array, fractional: Int32Array, stages: number): void {
    const { weights, summits } = this;
    if (!this.context.schedule.adaptive) return;
    const growth = this.growth ** stages;
    const drift = 1 - (1 - this.drift) ** stages;
    for (const j of fractional) {
      weights[j] = Math.min(MAX_WEIGHT, growth * weights[j]);
      summits[j] += drift * (Number(x[j] - Math.floor(x[j]) >= summits[j]) - summits[j]);
    }
  }

  /** Sets `target` and `pull` to the tangent at x, for the common weight z. */
  linearise(x: Float64Array, z: number): void {
    const { integers, weights, summits, target, pull } = this;
    const { upper } = this.context.problem;
    for (let k = 0; k < integers.length; k++) {
      const j = integers[k];
      const floor = Math.min(Math.floor(x[j]), upper[j] - 1);
      const slope = 2 * z * weights[j] * (summits[j] - (x[j] - floor));
      target[j] = slope > 0 ? floor : floor + 1;
      pull[j] = Math.abs(slope);
    }
  }
}
