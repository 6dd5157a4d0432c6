// Polyak's heavy-ball method on an augmented Lagrangian of the rows plus z·Σ xⱼ(1 − xⱼ), over the box.
import { entryCount, type IndexedProblem } from '@nint/model';
import type { Candidate } from '@nint/numerics';
import type { SearchContext } from '../engine';
import type { Course } from './course';
import { REPLICAS } from './kernel-memory';
import type { Replicas } from './replicas';

/** Enough to roll over shallow ridges, and little enough to settle within a stage. */
const MOMENTUM = 0.9;
/** A multiplier must move more slowly than friction acts, or the pair oscillates. */
const MULTIPLIER_RATE = 0.05;
/** The step as a multiple of 1/L, where L bounds the curvature. The heavy ball is stable below 2·(1 + momentum). */
const STEP_LENGTH = 2;
/** The range of a run's first y, in units of the objective's scale. */
const FIRST_ROW_WEIGHT = [0.05, 20] as const;
/** The range of how far above its convex start z begins. */
const FIRST_RISE = [0.001, 0.03] as const;
/** Over a run, the weight of a condition that is never met grows by these factors. */
const ROW_WEIGHT_GROWTH = 100;
const RISE_GROWTH = 2000;
/** A mean violation or fraction below this counts as met. */
const NEARLY_MET = 0.02;
/** The range of a run's first random velocity, which falls to zero over the run. */
const FIRST_KICK = [0.001, 1] as const;
/** This share of the runs begin around the incumbent. */
const GUIDED_SHARE = 0.3;

/** Calls `visit` with each variable of a row and a bound on the row's slope in it, on the unit box. */
function visitSlopes(
  { rows, rowProducts }: IndexedProblem,
  i: number,
  visit: (j: number, slope: number) => void,
): void {
  for (let k = rows.start[i]; k < rows.start[i + 1]; k++) visit(rows.index[k], Math.abs(rows.value[k]));
  for (let k = rowProducts.start[i]; k < rowProducts.start[i + 1]; k++) {
    visit(rowProducts.first[k], Math.abs(rowProducts.value[k]));
    visit(rowProducts.second[k], Math.abs(rowProducts.value[k]));
  }
}

/** Heavy-ball descent with a weight and a multiplier for each row, from a convex start through concavity. */
export class DampedDescent implements Course {
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** How far each z has risen above the convex start. */
  private readonly rise: Float64Array;
  private readonly step: Float64Array;
  /** Gershgorin's bound on the objective's curvature in each variable. */
  private readonly curvature: Float64Array;
  /** The sum of each row's slopes. */
  private readonly steepness: Float64Array;
  private stages = 1;
  private stage = 0;
  private kick = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly replicas: Replicas,
  ) {
    const { unit } = replicas;
    this.y = new Float64Array(unit.rowCount);
    this.z = new Float64Array(unit.variableCount);
    this.rise = new Float64Array(unit.variableCount);
    this.step = new Float64Array(unit.variableCount);
    this.curvature = unit.squares.map((square, j) => {
      const couplings = unit.couplings.value.subarray(unit.couplings.start[j], unit.couplings.start[j + 1]);
      return couplings.reduce((sum, value) => sum + Math.abs(value), 2 * Math.abs(square));
    });
    this.steepness = new Float64Array(unit.rowCount);
    for (let i = 0; i < unit.rowCount; i++) visitSlopes(unit, i, (_, slope) => (this.steepness[i] += slope));
  }

  begin(stages: number): void {
    const { random } = this.context;
    const guide = random.next() < GUIDED_SHARE ? this.context.incumbent() : null;
    this.stages = stages;
    this.stage = 0;
    this.kick = random.scaleBetween(...FIRST_KICK);
    this.y.fill(random.scaleBetween(...FIRST_ROW_WEIGHT));
    this.rise.fill(random.scaleBetween(...FIRST_RISE));
    this.replicas.scatter(random, guide ? 0.5 : 1, guide?.x);
    this.applyWeights();
  }

  advance(steps: number): void {
    const hasMultipliers = this.context.schedule.adaptive || this.replicas.isAbsolute;
    this.replicas.kernel.advance(steps, MOMENTUM, hasMultipliers ? MULTIPLIER_RATE : 0);
  }

  raise(): void {
    const { replicas, stages } = this;
    const { schedule, problem, random, clock } = this.context;
    schedule.raise(this.y, (i) => replicas.violationOf(i) > NEARLY_MET, ROW_WEIGHT_GROWTH ** (1 / stages));
    const isFractional = (j: number): boolean => problem.integer[j] === 1 && replicas.fractionalityOf(j) > NEARLY_MET;
    schedule.raise(this.rise, isFractional, RISE_GROWTH ** (1 / stages));
    this.stage++;
    this.applyWeights();
    replicas.kick(random, this.kick * (1 - this.stage / stages));
    clock.spend(4 * entryCount(problem) + 4 * REPLICAS * problem.variableCount);
  }

  /** One replica in turn, and at the end all. */
  candidates(last: boolean): Candidate[] {
    const chosen = last ? Array.from({ length: REPLICAS }, (_, replica) => replica) : [this.stage % REPLICAS];
    return chosen.map((replica) => ({ x: this.replicas.point(replica) }));
  }

  private applyWeights(): void {
    const { y, z, step, steepness } = this;
    const { problem, scaling } = this.context;
    const { unit } = this.replicas;
    // The convex start fades over the first half of the run.
    const start = (scaling.convexUpTo / scaling.objectiveScale) * Math.max(0, 1 - (2 * this.stage) / this.stages);
    step.set(this.curvature);
    for (let i = 0; i < y.length; i++) visitSlopes(unit, i, (j, slope) => (step[j] += y[i] * slope * steepness[i]));
    for (let j = 0; j < z.length; j++) {
      z[j] = problem.integer[j] ? start + this.rise[j] : 0;
      const range = scaling.boxUpper[j] - scaling.boxLower[j];
      step[j] = STEP_LENGTH / (step[j] + (Math.abs(z[j]) * range * range) / 2 + Math.abs(unit.cost[j]) / 10 + 1e-6);
    }
    this.replicas.setWeights(y, z, step);
  }
}
