import { entryCount, isBinary } from '@nint/model';
import type { Candidate } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { Bifurcation } from './bifurcation';
import type { Course } from './course';
import { DampedDescent } from './damped-descent';
import { REPLICAS } from './kernel-memory';
import { Replicas, ROUNDED_SHARE } from './replicas';

/** Enough stages for the weights to rise almost smoothly. */
const STAGES = 50;
/** The first run is quick, for an early answer. Each takes more steps, until one takes `LONGEST_RUN` of the time budget. */
const FIRST_STAGE_STEPS = 2;
const STEP_GROWTH = 2;
const LONGEST_RUN = 0.1;
/** The kernel gives way to the other lanes after about ten milliseconds. */
const SLICE_OPERATIONS = 5e6;

const largest = (weights: Float64Array): number =>
  weights.reduce((most, weight) => Math.max(most, weight), weights[0] ?? 0);

/** The `both` relaxation: only the box stays, and sixteen replicas descend it in the lanes of a vector kernel. */
export class BothEngine implements Engine {
  private readonly replicas: Replicas;
  private readonly course: Course;
  private stageSteps = FIRST_STAGE_STEPS / STEP_GROWTH;
  private stepsLeft = 0;
  private stage = 0;
  private runLength = 0;

  constructor(private readonly context: SearchContext) {
    const { problem, scaling, schedule } = context;
    this.replicas = new Replicas(problem, scaling);
    this.replicas.isAbsolute = context.penalty === 'absolute';
    const isQubo = problem.rowCount === 0 && problem.integer.every((_, j) => isBinary(problem, j));
    this.course = new (isQubo && schedule.adaptive ? Bifurcation : DampedDescent)(context, this.replicas);
  }

  restart(): void {
    const hasRoom = this.runLength < LONGEST_RUN * this.context.timeBudget;
    this.stageSteps = Math.max(FIRST_STAGE_STEPS, this.stageSteps * (hasRoom ? STEP_GROWTH : 1 / STEP_GROWTH));
    this.stepsLeft = Math.ceil(this.stageSteps);
    this.stage = this.runLength = 0;
    this.course.begin(STAGES);
    this.context.clock.spend(4 * REPLICAS * entryCount(this.context.problem));
  }

  minimise(): Progress {
    const { clock } = this.context;
    const { stepCost } = this.replicas;
    const began = clock.now();
    const steps = Math.min(this.stepsLeft, Math.ceil(SLICE_OPERATIONS / stepCost));
    this.course.advance(steps);
    clock.spend(steps * stepCost + 1000);
    this.runLength += clock.now() - began;
    this.stepsLeft -= steps;
    return this.stepsLeft === 0 ? 'done' : 'busy';
  }

  raisePenalties(): void {
    this.course.raise();
    this.stage++;
    this.stepsLeft = Math.ceil(this.stageSteps);
  }

  isSettled(): boolean {
    return this.stage === STAGES - 1;
  }

  lastPoint(): StagePoint {
    const { objectiveScale, rowScale } = this.context.scaling;
    const { y, z } = this.course;
    const inUserUnits = y.map((weight, i) =>
      this.replicas.isAbsolute ? (ROUNDED_SHARE * weight) / rowScale[i] : weight / (2 * rowScale[i] ** 2),
    );
    return { x: this.replicas.point(0), y: objectiveScale * largest(inUserUnits), z: objectiveScale * largest(z) };
  }

  candidates(): Candidate[] {
    return this.course.candidates(this.isSettled());
  }
}
