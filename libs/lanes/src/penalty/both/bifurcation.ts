// Discrete simulated bifurcation (Goto and others). Each binary is a particle between two walls, pushed by the
// objective's gradient at the rounded point, while a restoring force fades until every particle rests at a wall.
import { objectiveValue, roundedPoint } from '@nint/model';
import type { Candidate } from '@nint/numerics';
import type { SearchContext } from '../engine';
import type { Course } from './course';
import { REPLICAS } from './kernel-memory';
import type { Replicas } from './replicas';

/** The square of the time step. Above about 1.5 the oscillation of the convex start is unstable. */
const TIME_STEP_SQUARED = [0.8, 1.5] as const;
/** The first z, as a multiple of the one at which the objective just becomes convex. */
const CONVEXITY = [0.4, 1.5] as const;
const FIRST_SPREAD = 0.1;

/**
 * Discrete simulated bifurcation, for binaries without rows: no friction, the gradient taken at the rounded point, and
 * z rising evenly from where the objective is convex to zero.
 */
export class Bifurcation implements Course {
  readonly y = new Float64Array(0);
  readonly z: Float64Array;
  private readonly step: Float64Array;
  private rise = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly replicas: Replicas,
  ) {
    this.z = new Float64Array(context.problem.variableCount);
    this.step = new Float64Array(context.problem.variableCount);
  }

  begin(stages: number): void {
    const { random, scaling } = this.context;
    const depth = random.scaleBetween(...CONVEXITY) * (-scaling.convexUpTo / scaling.objectiveScale || 1);
    this.z.fill(-depth);
    this.rise = depth / (stages - 1);
    this.step.fill((2 * random.between(...TIME_STEP_SQUARED)) / depth);
    this.replicas.scatter(random, FIRST_SPREAD);
    this.replicas.kernel.snap();
    this.replicas.setWeights(this.y, this.z, this.step);
  }

  advance(steps: number): void {
    this.replicas.kernel.bifurcate(steps);
  }

  raise(): void {
    this.z.fill(this.z[0] + this.rise);
    this.replicas.setWeights(this.y, this.z, this.step);
  }

  /** At the end, every replica, the best first. */
  candidates(last: boolean): Candidate[] {
    if (!last) return [];
    const { problem } = this.context;
    const corners = Array.from({ length: REPLICAS }, (_, replica) =>
      roundedPoint(problem, this.replicas.point(replica)),
    );
    return corners.map((x) => ({ x, objective: objectiveValue(problem, x) })).sort((a, b) => a.objective - b.objective);
  }
}
