import { clamp, entryCount, type IndexedProblem } from '@nint/model';
import type { Clock } from '@nint/numerics';
import { type Equilibration, equilibrate } from './equilibrate';
import { type PdhgArrays, PdhgMemory } from './pdhg-memory';

/** The scaled matrix has a norm of at most one, and the product of the two steps must stay below its inverse square. */
const STEP = 0.99;
/** Iterations between two looks at the restart rules. */
const CHECK_PERIOD = 32;
/** A restart comes when the step's length has shrunk to the first share, or to the second and then grown. */
const SUFFICIENT_DECAY = 0.2;
const NECESSARY_DECAY = 0.8;
/** It also comes when this share of all iterations have passed since the last one. */
const ARTIFICIAL_SHARE = 0.36;
/** At a restart the primal weight moves this share of the way, in the logarithm, to ‖Δy‖ / ‖Δx‖. */
const WEIGHT_SMOOTHING = 0.7;
/** Single precision cannot tell a move below this share of a vector's norm from noise. */
const NOISE = 1e-6;
const SET_UP_COST = 40;

/** How far a point is from optimal. The errors are relative, and measured on the scaled problem. */
export interface PdhgErrors {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
}

function norm(vector: Float32Array): number {
  let sum = 0;
  for (let k = 0; k < vector.length; k++) if (Math.abs(vector[k]) < Infinity) sum += vector[k] * vector[k];
  return Math.sqrt(sum);
}

function distance(first: Float32Array, second: Float32Array): number {
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += (first[k] - second[k]) * (first[k] - second[k]);
  return Math.sqrt(sum);
}

/**
 * The primal-dual hybrid gradient method with PDLP's scaling, restarts and primal weight (Applegate et al., 2021), in
 * its reflected Halpern form (Lu and Yang, 2024). It minimises
 *
 *     cost·x + Σ pull_j·|x_j − target_j|   over the bounds and the linear rows,
 *
 * where rows may instead be charged for their violation. It needs only products with the matrix, and goes on from
 * its last point after any change. Its points are approximate, so it proves nothing.
 */
export class Pdhg {
  iterations = 0;
  /** The ratio of the dual step to the primal one is its square. */
  primalWeight = 1;
  /** Under costs that keep changing, the duals move while a vertex stands still, and the weight would run away. */
  primalWeightRange: readonly [least: number, most: number] = [0, Infinity];
  private readonly memory: PdhgMemory;
  private readonly arrays: PdhgArrays;
  private readonly scales: Equilibration;
  /** Costs are divided by this, so that they are near one. */
  private readonly costUnit: number;
  private sinceChange = 0;
  private sinceRestart = 0;
  private firstResidual = 0;
  private lastResidual = 0;

  constructor(
    readonly problem: IndexedProblem,
    private readonly clock: Clock,
  ) {
    const { row, column } = (this.scales = equilibrate(problem));
    this.memory = new PdhgMemory(problem, this.scales);
    const { rowLower, rowUpper, dualCap, cost } = (this.arrays = this.memory.arrays);
    this.memory.rowPlace.forEach((place, i) => {
      rowLower[place] = problem.rowLower[i] * row[i];
      rowUpper[place] = problem.rowUpper[i] * row[i];
    });
    dualCap.fill(Infinity);
    this.costUnit = problem.cost.reduce((most, c, j) => Math.max(most, Math.abs(c) * column[j]), 0) || 1;
    this.setCosts(problem.cost);
    this.setBounds(problem.lower, problem.upper);
    this.primalWeight = (norm(cost) || 1) / (Math.hypot(norm(rowLower), norm(rowUpper)) || 1);
    clock.spend(SET_UP_COST * entryCount(problem));
  }

  get iterationCost(): number {
    return this.memory.iterationCost;
  }

  setCosts(cost: Float64Array): void {
    this.writeSlopes(this.arrays.cost, cost);
  }

  setPulls(target: Float64Array, pull: Float64Array): void {
    this.writeValues(this.arrays.target, target);
    this.writeSlopes(this.arrays.pull, pull);
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.writeValues(this.arrays.lower, lower);
    this.writeValues(this.arrays.upper, upper);
  }

  /** Charges row i weight_i·violation², or weight_i·|violation|, in place of holding it. Infinity holds it. */
  setRowPenalties(weight: Float64Array, form: 'squared' | 'absolute'): void {
    const { dualCap, dualDamping } = this.arrays;
    const { rowPlace } = this.memory;
    const { row } = this.scales;
    for (let i = 0; i < row.length; i++) {
      const scaled = weight[i] / this.costUnit / row[i];
      dualCap[rowPlace[i]] = form === 'absolute' ? scaled : Infinity;
      dualDamping[rowPlace[i]] = form === 'absolute' ? 0 : row[i] / (2 * scaled);
    }
    this.noteChange();
  }

  /** Goes on from this point, and from these row duals if they are given. */
  moveTo(x: Float64Array, duals?: Float64Array): void {
    this.writeValues(this.arrays.xStepped, x);
    const { rowPlace } = this.memory;
    for (let i = 0; duals && i < duals.length; i++) {
      this.arrays.yStepped[rowPlace[i]] = duals[i] / this.scales.row[i] / this.costUnit;
    }
  }

  advance(iterations: number): void {
    for (let left = iterations; left > 0;) {
      if (this.sinceRestart === 0) this.anchor();
      const count = this.sinceRestart === 0 ? 1 : Math.min(left, CHECK_PERIOD - (this.sinceRestart % CHECK_PERIOD));
      this.memory.iterate(this.sinceRestart, count, STEP / this.primalWeight, STEP * this.primalWeight);
      left -= count;
      this.sinceChange += count;
      this.sinceRestart += count;
      if (this.sinceRestart === 1) this.firstResidual = this.lastResidual = this.residual();
      else if (this.sinceRestart % CHECK_PERIOD === 0 && this.isRestartDue()) this.restart();
    }
    this.iterations += iterations;
    this.clock.spend(iterations * this.iterationCost);
  }

  /** The present point, within its bounds but for rounding. */
  point(x: Float64Array = new Float64Array(this.problem.variableCount)): Float64Array {
    const { xStepped } = this.arrays;
    const { columnPlace } = this.memory;
    const { lower, upper } = this.problem;
    const { column } = this.scales;
    for (let j = 0; j < x.length; j++)
      x[j] = Math.min(upper[j], Math.max(lower[j], xStepped[columnPlace[j]] * column[j]));
    this.clock.spend(2 * x.length);
    return x;
  }

  /** Positive where a row's lower side binds. */
  duals(): Float64Array {
    const { rowPlace } = this.memory;
    return this.scales.row.map((scale, i) => this.arrays.yStepped[rowPlace[i]] * scale * this.costUnit);
  }

  reducedCosts(): Float64Array {
    const { cost, prices } = this.arrays;
    const { columnPlace } = this.memory;
    this.memory.evaluate();
    return this.scales.column.map(
      (scale, j) => ((cost[columnPlace[j]] - prices[columnPlace[j]]) * this.costUnit) / scale,
    );
  }

  /** For the plain LP, with no pulls and no penalties on rows. */
  errors(): PdhgErrors {
    const { xStepped, yStepped, cost, lower, upper, prices, activities, rowLower, rowUpper } = this.arrays;
    this.memory.evaluate();
    this.clock.spend(this.iterationCost + 4 * (cost.length + yStepped.length));
    let violation = 0;
    let sides = 0;
    let primal = 0;
    let dual = 0;
    let unpriced = 0;
    for (let i = 0; i < yStepped.length; i++) {
      const excess = Math.max(0, rowLower[i] - activities[i], activities[i] - rowUpper[i]);
      violation += excess * excess;
      if (yStepped[i] === 0) continue;
      const side = yStepped[i] > 0 ? rowLower[i] : rowUpper[i];
      dual += yStepped[i] * side;
      sides += side * side;
    }
    for (let j = 0; j < cost.length; j++) {
      const reduced = cost[j] - prices[j];
      const bound = reduced > 0 ? lower[j] : upper[j];
      primal += cost[j] * xStepped[j];
      // A far bound would swamp the gap, so such a reduced cost counts as a dual error, as in PDLP.
      if (Math.abs(xStepped[j] - bound) <= Math.abs(xStepped[j])) dual += reduced * bound;
      else unpriced += reduced * reduced;
    }
    return {
      primal: Math.sqrt(violation) / (1 + Math.sqrt(sides)),
      dual: Math.sqrt(unpriced) / (1 + norm(cost)),
      gap: Math.abs(primal - dual) / (1e-3 + Math.abs(primal) + Math.abs(dual)),
    };
  }

  private writeValues(target: Float32Array, values: Float64Array): void {
    const { columnPlace } = this.memory;
    const { column } = this.scales;
    for (let j = 0; j < column.length; j++) target[columnPlace[j]] = values[j] / column[j];
    this.noteChange();
  }

  private writeSlopes(target: Float32Array, slopes: Float64Array): void {
    const { columnPlace } = this.memory;
    const { column } = this.scales;
    const factor = 1 / this.costUnit;
    for (let j = 0; j < column.length; j++) target[columnPlace[j]] = slopes[j] * column[j] * factor;
    this.noteChange();
  }

  private noteChange(): void {
    this.sinceRestart = this.sinceChange = 0;
    this.clock.spend(2 * this.problem.variableCount);
  }

  private anchor(): void {
    const { x, xAnchor, xStepped, y, yAnchor, yStepped } = this.arrays;
    x.set(xStepped);
    xAnchor.set(xStepped);
    y.set(yStepped);
    yAnchor.set(yStepped);
  }

  private residual(): number {
    const { movement } = this.arrays;
    return Math.sqrt(this.primalWeight * movement[0] + movement[1] / this.primalWeight);
  }

  private isRestartDue(): boolean {
    const before = this.lastResidual;
    const residual = (this.lastResidual = this.residual());
    return (
      residual <= SUFFICIENT_DECAY * this.firstResidual ||
      (residual <= NECESSARY_DECAY * this.firstResidual && residual > before) ||
      this.sinceRestart >= ARTIFICIAL_SHARE * this.sinceChange
    );
  }

  private restart(): void {
    const { xAnchor, xStepped, yAnchor, yStepped } = this.arrays;
    const primalMove = distance(xStepped, xAnchor);
    const dualMove = distance(yStepped, yAnchor);
    if (primalMove > NOISE * norm(xStepped) && dualMove > NOISE * norm(yStepped)) {
      const factor = (dualMove / primalMove / this.primalWeight) ** WEIGHT_SMOOTHING;
      this.primalWeight = clamp(factor * this.primalWeight, ...this.primalWeightRange);
    }
    this.sinceRestart = 0;
  }
}
