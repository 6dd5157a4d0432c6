// Simulated annealing (Kirkpatrick, Gelatt and Vecchi) on f(x) + Σ yᵢ·violationᵢ(x). The weights y rise as the point
// cools. This is the loop; the moves differ between sparse rows and expressions, where each has its own fast form.
import { largestMagnitude } from '@nint/model';
import type { Candidate, IndexSet } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { Thermostat } from './thermostat';

export interface CoolingParameters {
  /** The stages in which the first run cools by a factor of e. It is quick, for an early answer. */
  readonly firstStages: number;
  /** Each run has this many times as many, until one takes `longestRun` of the time budget. */
  readonly growth: number;
  readonly longestRun: number;
  /** Over a cooling by e, a row that is always broken has its weight multiplied by e to this power. */
  readonly weightRise: number;
}

/** A stage tries this many moves for each variable, or ends after about two milliseconds. */
export const MOVES_PER_VARIABLE = 10;
export const STAGE_OPERATIONS = 1e6;
/** The share of the moves that begin at a broken row, while there is one. */
export const REPAIR_SHARE = 0.1;
/** The range of a run's first row weight, and the limit of any, in scaled units. */
export const FIRST_WEIGHT = [0.3, 10] as const;
export const MAX_WEIGHT = 1e12;
/** Over a cooling by e in which all rows hold, the weights fall by e to this power, so that the search can cross rows again. */
const WEIGHT_FALL = 0.5;
/** One-hot rows have moves of their own, so they start this much heavier and are seldom broken. */
const CHOICE_ROW_WEIGHT = 1000;

export abstract class Annealer implements Engine {
  protected readonly weight: Float64Array;
  protected readonly thermostat: Thermostat;
  protected maxWeight = Infinity;
  protected abstract readonly broken: IndexSet;
  private coolingStages: number;
  private runLength = 0;

  constructor(
    protected readonly context: SearchContext,
    private readonly cooling: CoolingParameters,
  ) {
    this.weight = new Float64Array(context.problem.rowCount);
    this.thermostat = new Thermostat(context.random);
    this.coolingStages = cooling.firstStages / cooling.growth;
  }

  /** Chooses a starting point and the first weights, and calls `heat`. */
  protected abstract beginRun(): void;
  /** Tries one stage's moves, and returns the operations since the last stage. */
  protected abstract sweep(): number;
  abstract lastPoint(): StagePoint;
  abstract candidates(): Candidate[];

  restart(): void {
    const { firstStages, growth, longestRun } = this.cooling;
    const factor = this.runLength < longestRun * this.context.timeBudget ? growth : 1 / growth;
    this.coolingStages = Math.max(this.coolingStages * factor, firstStages);
    this.runLength = 0;
    this.beginRun();
  }

  minimise(): Progress {
    const { clock } = this.context;
    const began = clock.now();
    const operations = this.sweep();
    this.thermostat.cool();
    clock.spend(operations + 200);
    this.runLength += clock.now() - began;
    return 'done';
  }

  raisePenalties(): void {
    const { weight, broken, coolingStages } = this;
    const { schedule } = this.context;
    if (schedule.adaptive && broken.size === 0) {
      const fall = Math.exp(-WEIGHT_FALL / coolingStages);
      for (let i = 0; i < weight.length; i++) weight[i] *= fall;
    } else if (largestMagnitude(weight) < this.maxWeight) {
      const rise = schedule.adaptive ? this.cooling.weightRise : 1;
      schedule.raise(weight, (i) => broken.has(i), Math.exp(rise / coolingStages));
    }
  }

  isSettled(): boolean {
    return this.thermostat.isFrozen();
  }

  protected heat(temperature: number): void {
    const { schedule, structure } = this.context;
    if (schedule.adaptive)
      for (const { rows } of structure.choices) for (const i of rows) this.weight[i] *= CHOICE_ROW_WEIGHT;
    this.thermostat.start(temperature, this.coolingStages);
  }

  /** A length of at least k has a chance near 2/k, so that each order of magnitude gets the same effort. */
  protected chainLength(longest: number): number {
    return Math.min(longest, Math.floor(2 / (this.context.random.next() + 1e-3)));
  }
}
