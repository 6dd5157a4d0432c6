import { clamp } from '@nint/model';
import type { Kernel } from './kernel';
import { type KernelMemory, REPLICAS, ROW, type Terms, VARIABLE } from './kernel-memory';

/** The vector kernel in plain TypeScript, on the same memory. It serves to test the other. */
export class TwinKernel implements Kernel {
  private readonly sums = new Float64Array(REPLICAS);

  constructor(private readonly memory: KernelMemory) {}

  advance(steps: number, momentum: number, multiplierRate: number): void {
    const { memory } = this;
    for (let step = 0; step < steps; step++) {
      for (let i = 0; i < memory.problem.rowCount; i++) {
        this.gather(i, memory.rowEntries, memory.rowProducts);
        this.pressRow(i, multiplierRate);
      }
      for (let j = 0; j < memory.problem.variableCount; j++) {
        this.gather(j, memory.slopeEntries, memory.slopeProducts);
        this.moveVariable(j, momentum);
      }
    }
  }

  snap(): void {
    // The corners are read off the positions.
  }

  bifurcate(steps: number): void {
    const { sums, memory } = this;
    const { floats, words, slopeEntries } = memory;
    for (let step = 0; step < steps; step++) {
      for (let j = 0; j < memory.problem.variableCount; j++) {
        for (let r = 0; r < REPLICAS; r++) sums[r] = 0;
        for (let k = words[slopeEntries.start + j]; k < words[slopeEntries.start + j + 1]; k++) {
          const source = words[slopeEntries.terms + 2 * k] >> 2;
          const coefficient = floats[slopeEntries.terms + 2 * k + 1];
          for (let r = 0; r < REPLICAS; r++) sums[r] += coefficient * (1 - 2 * (words[source + r] >>> 31));
        }
        this.moveVariable(j, 1);
      }
    }
  }

  private gather(line: number, entries: Terms, products: Terms): void {
    const { sums } = this;
    const { floats, words } = this.memory;
    for (let r = 0; r < REPLICAS; r++) sums[r] = 0;
    for (let k = words[entries.start + line]; k < words[entries.start + line + 1]; k++) {
      const source = words[entries.terms + 2 * k] >> 2;
      const coefficient = floats[entries.terms + 2 * k + 1];
      for (let r = 0; r < REPLICAS; r++) sums[r] += coefficient * floats[source + r];
    }
    for (let k = words[products.start + line]; k < words[products.start + line + 1]; k++) {
      const term = products.terms + 3 * k;
      const [first, second] = [words[term] >> 2, words[term + 1] >> 2];
      for (let r = 0; r < REPLICAS; r++) sums[r] += floats[term + 2] * floats[first + r] * floats[second + r];
    }
  }

  private pressRow(i: number, rate: number): void {
    const { floats, rows, force, multiplier } = this.memory;
    const row = rows + ROW.words * i;
    const weight = floats[row + ROW.weight];
    const cap = floats[row + ROW.cap];
    for (let r = 0, at = REPLICAS * i; r < REPLICAS; r++, at++) {
      const shifted = this.sums[r] + floats[multiplier + at] / weight;
      const excess = shifted - clamp(shifted, floats[row + ROW.lower], floats[row + ROW.upper]);
      floats[force + at] = clamp(weight * excess, -cap, cap);
      floats[multiplier + at] += rate * (floats[force + at] - floats[multiplier + at]);
    }
  }

  private moveVariable(j: number, momentum: number): void {
    const { floats, variables, position, velocity } = this.memory;
    const variable = variables + VARIABLE.words * j;
    const halfRange = floats[variable + VARIABLE.halfRange];
    for (let r = 0, at = REPLICAS * j; r < REPLICAS; r++, at++) {
      const u = floats[position + at];
      let slope = this.sums[r] + floats[variable + VARIABLE.linear] + u * floats[variable + VARIABLE.curvature];
      if (halfRange > 0.5) {
        const x = halfRange * (u + 1);
        slope += floats[variable + VARIABLE.tilt] * (1 - 2 * (x - Math.min(Math.floor(x), 2 * halfRange - 1)));
      }
      const speed = momentum * floats[velocity + at] - slope * floats[variable + VARIABLE.step];
      const moved = clamp(u + speed, -1, 1);
      floats[position + at] = moved;
      floats[velocity + at] = moved === u + speed ? speed : 0;
    }
  }
}
