import { clamp } from '@nint/model';
import type { Lagrangian } from './lagrangian';
import type { Scales } from './scales';

/** A step must gain this share of what its slope promises (Armijo). */
const SUFFICIENT_DECREASE = 0.01;

/** A refused step is cut to a quarter, this many times at most: down to the last digit of a double. */
const BACKTRACK = 0.25;
const BACKTRACK_LIMIT = 30;

/** A move that curvature does not limit goes at most this many times the variable's size, to stay a local one. */
const REACH = 4;

/** Conjugate gradients end when the squared residual has fallen by this: the face may change, so more is wasted. */
const RESIDUAL_REDUCTION = 1e-4;

/** In exact arithmetic they end after one iteration a variable; rounding asks for more. */
const ITERATIONS_PER_VARIABLE = 2;
const SPARE_ITERATIONS = 5;

/** The least curvature in the preconditioner, in scaled units, so that a flat variable does not divide by zero. */
const LEAST_CURVATURE = 1e-8;

/** A direction whose curvature is below this share of the preconditioner's is flat, up to rounding. */
const FLAT = 1e-13;

/**
 * Lowers a Lagrangian on a finite box. Coordinate sweeps find out which variables rest on a bound, and truncated Newton
 * steps move the others together.
 */
export class BoxDescent {
  private readonly free: Int32Array;
  private freeCount = 0;
  private readonly newton: Float64Array;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;
  private readonly preconditioner: Float64Array;

  constructor(
    private readonly lagrangian: Lagrangian,
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    public scales: Scales,
  ) {
    this.free = new Int32Array(lower.length);
    this.newton = new Float64Array(lower.length);
    this.residual = new Float64Array(lower.length);
    this.direction = new Float64Array(lower.length);
    this.product = new Float64Array(lower.length);
    this.preconditioner = new Float64Array(lower.length);
  }

  /** Minimises along each variable in turn. Returns the largest relative gradient entry that it could act on. */
  sweep(): number {
    const { lagrangian, lower, upper, scales } = this;
    const { x, gradient, gradientSize, curvature } = lagrangian;
    let largest = 0;
    let moved = 0;
    for (let j = 0; j < x.length; j++) {
      lagrangian.differentiate(j);
      const before = x[j];
      if (gradient[j] !== 0 || curvature[j] < 0) {
        const reach = this.reach(j);
        const length = curvature[j] > 0 ? Math.min(reach, Math.abs(gradient[j]) / curvature[j]) : reach;
        this.searchCoordinate(j, clamp(gradient[j] > 0 ? before - length : before + length, lower[j], upper[j]));
      }
      if (x[j] === before && curvature[j] < 0 && this.jumpAcross(j)) largest = 1;
      if (x[j] === before) continue;
      moved++;
      largest = Math.max(largest, Math.abs(gradient[j]) / (gradientSize[j] + scales.objective / scales.variable[j]));
    }
    lagrangian.charge(x.length + 2 * moved);
    return largest;
  }

  /** One projected Newton step in the variables that are off their bounds. */
  stepOnFace(): void {
    const { lagrangian, lower, upper, free } = this;
    const { x } = lagrangian;
    this.freeCount = 0;
    for (let j = 0; j < x.length; j++) {
      if (x[j] === lower[j] || x[j] === upper[j]) continue;
      lagrangian.differentiate(j);
      free[this.freeCount++] = j;
    }
    lagrangian.charge(this.freeCount);
    if (this.freeCount < 2) return;
    this.solveNewtonSystem();
    this.searchProjected();
  }

  private reach(j: number): number {
    return REACH * Math.max(this.scales.variable[j], Math.abs(this.lagrangian.x[j]));
  }

  private searchCoordinate(j: number, farthest: number): void {
    const { lagrangian } = this;
    const from = lagrangian.x[j];
    let target = farthest;
    for (let tries = 0; tries < BACKTRACK_LIMIT && target !== from; tries++) {
      const step = target - from;
      if (lagrangian.coordinateChange(j, step) < SUFFICIENT_DECREASE * step * lagrangian.gradient[j]) {
        return lagrangian.moveCoordinate(j, target);
      }
      target = from + BACKTRACK * step;
    }
  }

  /** Where L is concave in a variable that rests on a bound, the other bound may be lower still. */
  private jumpAcross(j: number): boolean {
    const { lagrangian, lower, upper } = this;
    const target = lagrangian.x[j] === lower[j] ? upper[j] : lower[j];
    const step = target - lagrangian.x[j];
    const gains = Math.abs(step) <= this.reach(j) && lagrangian.coordinateChange(j, step) < 0;
    if (gains) lagrangian.moveCoordinate(j, target);
    return gains;
  }

  /** Preconditioned conjugate gradients. Where they meet no positive curvature, they follow that line to a bound. */
  private solveNewtonSystem(): void {
    const { lagrangian, scales, free, freeCount, newton, residual, direction, product, preconditioner } = this;
    direction.fill(0);
    let size = 0;
    for (let k = 0; k < freeCount; k++) {
      const j = free[k];
      const least = (LEAST_CURVATURE * scales.objective) / scales.variable[j] ** 2;
      preconditioner[j] = 1 / Math.max(Math.abs(lagrangian.curvature[j]), least);
      newton[j] = 0;
      residual[j] = -lagrangian.gradient[j];
      direction[j] = preconditioner[j] * residual[j];
      size += direction[j] * residual[j];
    }
    const enough = RESIDUAL_REDUCTION * size;
    for (let left = ITERATIONS_PER_VARIABLE * freeCount + SPARE_ITERATIONS; left > 0 && size > enough; left--) {
      lagrangian.multiplyHessian(free, freeCount, direction, product);
      let curvature = 0;
      for (let k = 0; k < freeCount; k++) curvature += direction[free[k]] * product[free[k]];
      const flat = !(curvature > FLAT * size);
      const length = flat ? this.roomAlong(direction) : size / curvature;
      let nextSize = 0;
      let outside = false;
      for (let k = 0; k < freeCount; k++) {
        const j = free[k];
        newton[j] += length * direction[j];
        residual[j] -= length * product[j];
        nextSize += preconditioner[j] * residual[j] ** 2;
        outside ||= lagrangian.x[j] + newton[j] < this.lower[j] || lagrangian.x[j] + newton[j] > this.upper[j];
      }
      if (flat || outside) return;
      for (let k = 0; k < freeCount; k++) {
        const j = free[k];
        direction[j] = preconditioner[j] * residual[j] + (nextSize / size) * direction[j];
      }
      size = nextSize;
    }
  }

  /** How far x + newton can go along a direction inside the box, and within reach. */
  private roomAlong(direction: Float64Array): number {
    const { lagrangian, lower, upper, free, newton } = this;
    let room = Infinity;
    for (let k = 0; k < this.freeCount; k++) {
      const j = free[k];
      if (direction[j] === 0) continue;
      const gap = Math.abs((direction[j] > 0 ? upper[j] : lower[j]) - lagrangian.x[j] - newton[j]);
      room = Math.min(room, Math.min(gap, this.reach(j)) / Math.abs(direction[j]));
    }
    return room;
  }

  private searchProjected(): void {
    const { lagrangian, lower, upper, free, freeCount, newton, direction: step } = this;
    const { x, gradient } = lagrangian;
    for (let tries = 0, length = 1; tries < BACKTRACK_LIMIT; tries++, length *= BACKTRACK) {
      let promised = 0;
      for (let k = 0; k < freeCount; k++) {
        const j = free[k];
        step[j] = clamp(x[j] + length * newton[j], lower[j], upper[j]) - x[j];
        promised += step[j] * gradient[j];
      }
      if (!(lagrangian.stepChange(free, freeCount, step) < SUFFICIENT_DECREASE * Math.min(promised, 0))) continue;
      lagrangian.acceptStep();
      for (let k = 0; k < freeCount; k++) {
        const j = free[k];
        x[j] = clamp(x[j] + length * newton[j], lower[j], upper[j]);
      }
      return;
    }
  }
}
