import { entryCount, type IndexedProblem } from '@nint/model';
import type { Random, Scaling } from '@nint/numerics';
import { type Kernel, vectorKernel } from './kernel';
import { KernelMemory, REPLICAS, ROW, VARIABLE } from './kernel-memory';
import { onUnitBox } from './unit-problem';

/** Counted operations of one step of all replicas: for an entry of the matrix, and more for a variable or a row. */
const ENTRY_COST = 2;
const LINE_COST = 8;
/** Under an absolute penalty, a row's kink is rounded over this share of its scale. The multiplier makes up for it. */
export const ROUNDED_SHARE = 0.25;

/** Sixteen points that descend f + Σ y/2·violation² + Σ z·x(1 − x) together, in scaled units. */
export class Replicas {
  readonly memory: KernelMemory;
  readonly kernel: Kernel;
  readonly unit: IndexedProblem;
  readonly stepCost: number;
  /** Whether a row costs ROUNDED_SHARE·y·|violation| instead. */
  isAbsolute = false;
  private readonly halfRange: Float64Array;

  constructor(
    private readonly problem: IndexedProblem,
    private readonly scaling: Scaling,
    openKernel: (memory: KernelMemory) => Kernel = vectorKernel,
  ) {
    this.unit = onUnitBox(problem, scaling);
    this.memory = new KernelMemory(this.unit);
    this.kernel = openKernel(this.memory);
    this.halfRange = scaling.boxUpper.map((upper, j) => (upper - scaling.boxLower[j]) / 2);
    this.stepCost = ENTRY_COST * entryCount(this.unit) + LINE_COST * (problem.variableCount + problem.rowCount);
  }

  /** Puts the replicas at rest within `spread` of the centre, or of a given point, with no multipliers. */
  scatter(random: Random, spread: number, around: Float64Array | null = null): void {
    const { floats, position, velocity, multiplier } = this.memory;
    for (let j = 0; j < this.problem.variableCount; j++) {
      const centre = around
        ? ((1 - spread) * (around[j] - this.scaling.boxLower[j] - this.halfRange[j])) / (this.halfRange[j] || 1)
        : 0;
      for (let at = REPLICAS * j; at < REPLICAS * (j + 1); at++) {
        floats[position + at] = centre + random.between(-spread, spread);
        floats[velocity + at] = 0;
      }
    }
    floats.fill(0, multiplier, multiplier + REPLICAS * this.problem.rowCount);
  }

  /** Adds a random velocity, in proportion to the square root of each variable's step. */
  kick(random: Random, size: number): void {
    const { floats, velocity, variables } = this.memory;
    for (let j = 0; j < this.problem.variableCount; j++) {
      const reach = size * Math.sqrt(floats[variables + VARIABLE.words * j + VARIABLE.step]);
      for (let r = 0, bits = random.bits(); r < REPLICAS; r++, bits >>= 1) {
        floats[velocity + REPLICAS * j + r] += reach * (2 * (bits & 1) - 1);
      }
    }
  }

  setWeights(y: Float64Array, z: Float64Array, step: Float64Array): void {
    const { floats, variables, rows } = this.memory;
    for (let i = 0; i < y.length; i++) floats[rows + ROW.words * i + ROW.weight] = y[i];
    for (let i = 0; this.isAbsolute && i < y.length; i++) floats[rows + ROW.words * i + ROW.cap] = ROUNDED_SHARE * y[i];
    for (let j = 0, at = variables; j < z.length; j++, at += VARIABLE.words) {
      const halfRange = this.problem.integer[j] ? this.halfRange[j] : 0;
      floats[at + VARIABLE.linear] = this.unit.cost[j];
      // For a binary, z·x(1 − x) = z·(1 − u²)/4. A negative z would draw a general integer to the halves.
      floats[at + VARIABLE.curvature] = 2 * this.unit.squares[j] - (halfRange === 0.5 ? z[j] / 2 : 0);
      floats[at + VARIABLE.tilt] = Math.max(0, z[j]) * halfRange;
      floats[at + VARIABLE.step] = step[j];
      floats[at + VARIABLE.halfRange] = halfRange;
    }
  }

  valueOf(variable: number, replica: number): number {
    const { floats, position } = this.memory;
    return (
      this.scaling.boxLower[variable] +
      this.halfRange[variable] * (floats[position + REPLICAS * variable + replica] + 1)
    );
  }

  point(replica: number): Float64Array {
    return this.halfRange.map((_, j) => this.valueOf(j, replica));
  }

  /** The mean over the replicas of a row's violation at the last step, in units of its scale. */
  violationOf(row: number): number {
    const { floats, force, multiplier, rows } = this.memory;
    let sum = 0;
    const cap = floats[rows + ROW.words * row + ROW.cap];
    // A force at its cap says only that the violation is not small.
    for (let at = REPLICAS * row; at < REPLICAS * (row + 1); at++)
      sum += Math.abs(floats[force + at]) === cap ? cap : Math.abs(floats[force + at] - floats[multiplier + at]);
    return sum / (REPLICAS * floats[rows + ROW.words * row + ROW.weight]);
  }

  /** The mean over the replicas of a variable's distance from an integer. */
  fractionalityOf(variable: number): number {
    let sum = 0;
    for (let r = 0; r < REPLICAS; r++) {
      const value = this.valueOf(variable, r);
      sum += Math.abs(value - Math.round(value));
    }
    return sum / REPLICAS;
  }
}
