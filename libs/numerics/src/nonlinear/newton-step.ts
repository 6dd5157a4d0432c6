import { clamp, dot, entryCount } from '@nint/model';
import type { PenalisedFunction } from './penalised-function';

/** Conjugate gradients end when the squared residual has fallen by this. */
const RESIDUAL_REDUCTION = 1e-6;
/** In exact arithmetic they end after one iteration a variable; rounding and bounds ask for more. */
const ITERATIONS_PER_VARIABLE = 2;
const SPARE_ITERATIONS = 10;
/** On a large problem a rougher step, sooner, is worth more: a step visits about this many entries, within limits. */
const MAX_ENTRIES = 2e6;
const ITERATION_LIMITS = [15, 400] as const;
/** A direction whose curvature is below this share of the preconditioner's is flat, up to rounding. */
const FLAT = 1e-14;
/** Along a flat direction, the projected step that is tried is this many times the way to the first bound. */
const FLAT_REACH = 4;

/** Minimises the quadratic model of a function on a box of steps, by conjugate gradients on ever smaller faces. */
export class NewtonStep {
  readonly step: Float64Array;
  /** The box, around zero. The caller sets it. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** The inverse of the diagonal, and 0 for a variable that is held at a bound. */
  private readonly preconditioner: Float64Array;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly beyond: Float64Array;
  private readonly product: Float64Array;

  constructor(private readonly penalised: PenalisedFunction) {
    const vector = (): Float64Array => new Float64Array(penalised.problem.variableCount);
    [this.step, this.least, this.most, this.preconditioner] = Array.from({ length: 4 }, vector);
    [this.residual, this.direction, this.beyond, this.product] = Array.from({ length: 4 }, vector);
  }

  /** Fills `step`, and returns the decrease that the model promises for it. */
  solve(): number {
    const { penalised, step, residual, direction, product } = this;
    this.begin();
    let size = this.turn(0);
    const enough = RESIDUAL_REDUCTION * size;
    const affordable = clamp(MAX_ENTRIES / entryCount(penalised.problem), ...ITERATION_LIMITS);
    const iterations = Math.min(affordable, ITERATIONS_PER_VARIABLE * step.length + SPARE_ITERATIONS);
    for (let left = iterations; left > 0 && size > enough; left--) {
      penalised.multiplyHessian(direction, product);
      const curvature = dot(direction, product);
      if (!Number.isFinite(curvature)) break;
      const room = this.room();
      const length = curvature > FLAT * size ? size / curvature : Infinity;
      this.advance(Math.min(length, room), direction);
      if (length >= room) this.meetBound(length < Infinity ? length - room : FLAT_REACH * room);
      size = this.turn(length < room ? size : 0);
    }
    return (dot(step, residual) - dot(step, penalised.gradient)) / 2;
  }

  private begin(): void {
    const { gradient, curvature } = this.penalised;
    const { least, most } = this;
    for (let j = 0; j < gradient.length; j++) {
      const width = most[j] - least[j];
      const isHeld = width === 0 || (least[j] === 0 && gradient[j] > 0) || (most[j] === 0 && gradient[j] < 0);
      // A variable with no curvature is scaled to cross the box in one step.
      const diagonal = Math.max(curvature[j], Math.abs(gradient[j]) / width);
      const isUsable = !isHeld && diagonal > 0 && diagonal < Infinity;
      this.preconditioner[j] = isUsable ? 1 / diagonal : 0;
      this.residual[j] = isUsable ? -gradient[j] : 0;
      this.step[j] = this.direction[j] = 0;
    }
  }

  /** Sets the next direction, which is the steepest if `lastSize` is 0. Returns the squared residual. */
  private turn(lastSize: number): number {
    const { preconditioner, residual, direction } = this;
    let size = 0;
    for (let j = 0; j < residual.length; j++) size += preconditioner[j] * residual[j] * residual[j];
    const memory = lastSize > 0 ? size / lastSize : 0;
    for (let j = 0; j < residual.length; j++) direction[j] = preconditioner[j] * residual[j] + memory * direction[j];
    return size;
  }

  private room(): number {
    const { step, direction, least, most } = this;
    let room = Infinity;
    for (let j = 0; j < step.length; j++) {
      if (direction[j] !== 0) room = Math.min(room, ((direction[j] > 0 ? most[j] : least[j]) - step[j]) / direction[j]);
    }
    return Math.max(0, room);
  }

  /** Moves along a direction whose product with the Hessian is in `product`. */
  private advance(length: number, direction: Float64Array): void {
    const { step, residual, product, preconditioner } = this;
    for (let j = 0; j < step.length; j++) {
      step[j] += length * direction[j];
      if (preconditioner[j] > 0 || step[j] !== 0) residual[j] -= length * product[j];
    }
  }

  /** Goes on along the projected direction if that gains, which can settle many bounds at once, and holds those met. */
  private meetBound(further: number): void {
    const { step, direction, beyond, least, most, product } = this;
    for (let j = 0; j < step.length; j++)
      beyond[j] = clamp(step[j] + further * direction[j], least[j], most[j]) - step[j];
    this.penalised.multiplyHessian(beyond, product);
    if (dot(beyond, product) / 2 < dot(beyond, this.residual)) this.advance(1, beyond);
    for (let j = 0; j < step.length; j++) {
      const bound = direction[j] > 0 ? most[j] : least[j];
      if (direction[j] === 0 || Math.abs(bound - step[j]) > 4 * Number.EPSILON * Math.abs(bound)) continue;
      step[j] = bound;
      this.preconditioner[j] = 0;
    }
  }
}
