import { clamp, type Problem } from '@nint/model';
import type { Scaling } from '@nint/numerics';
import type { Region } from '../binary/polytope';

/** A limit shrinks when its variable turns back, and grows when the variable keeps on against it. */
const SHRINKAGE = 0.5;
const GROWTH = 1.5;
/** A step that went less than this share of the way shrinks every limit. */
const SHORT_STEP = 0.2;
/** The range of a limit. A smaller one would vanish in an LP's tolerance, and a larger one strain it. */
const LIMITS = [1e-4, 1e9] as const;

/**
 * How far each variable may go in one linearised step. Towards the vertices of the whole polytope, steps only zigzag
 * around an optimum inside it; and a variable with no bound could never leave the search's box.
 */
export class MoveLimits {
  private readonly limit: Float64Array;
  private readonly lastDirection: Int8Array;

  constructor(
    private readonly problem: Problem,
    private readonly scaling: Scaling,
  ) {
    this.limit = new Float64Array(problem.variableCount);
    this.lastDirection = new Int8Array(problem.variableCount);
  }

  reset(): void {
    const { boxLower, boxUpper } = this.scaling;
    boxUpper.forEach((upper, j) => (this.limit[j] = upper - boxLower[j]));
    this.lastDirection.fill(0);
  }

  around(x: Float64Array): Region {
    const { lower, upper } = this.problem;
    return {
      lower: x.map((value, j) => clamp(value - this.limit[j], lower[j], upper[j])),
      upper: x.map((value, j) => clamp(value + this.limit[j], lower[j], upper[j])),
    };
  }

  /** Learns from a step that went a share of the way from x to a vertex. */
  adapt(x: Float64Array, vertex: Float64Array, step: number): void {
    const { limit, lastDirection } = this;
    for (let j = 0; j < x.length; j++) {
      const distance = Math.abs(vertex[j] - x[j]);
      if (distance < LIMITS[0] * SHRINKAGE) continue;
      const direction = Math.sign(vertex[j] - x[j]);
      // An integer must stay within reach of its target.
      const least = this.problem.integer[j] ? 1 : LIMITS[0];
      const hasTurned = direction === -lastDirection[j];
      if (hasTurned || step < SHORT_STEP) limit[j] = Math.max(SHRINKAGE * limit[j], least);
      else if (distance > SHRINKAGE * limit[j]) limit[j] = Math.min(GROWTH * limit[j], LIMITS[1]);
      lastDirection[j] = direction;
    }
  }
}
