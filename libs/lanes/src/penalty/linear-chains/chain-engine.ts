import { improves } from '@nint/model';
import type { Candidate, RootEstimate } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { ChainSearch, type ChainStyle } from './chain-search';
import { coreRanks } from './core';

/** About two milliseconds. */
const STAGE_OPERATIONS = 1e6;
/** A run ends after so many stages without a gain, and at least as many as its last gain took. Each is more patient. */
const FIRST_PATIENCE = 40;
const PATIENCE_GROWTH = 1.2;
/** A run that is behind the incumbent goes over to it after this share of its patience. */
const LOYALTY = 0.5;
/** The share of the runs that begin afresh although there is an incumbent. */
const FRESH_SHARE = 0.15;

const STYLES: readonly ChainStyle[] = [
  { temperature: 0, pressure: 0.1, objectiveShare: 0.5 },
  { temperature: 0.3, pressure: 0.3, objectiveShare: 0.5 },
  { temperature: 0, pressure: 0, objectiveShare: 0.2 },
  { temperature: 0.1, pressure: 0.03, objectiveShare: 0.7 },
];

/** How a run uses the LP relaxation: the share of its duals that the rows get as multipliers, and the size of the core. */
type Guide = readonly [dualShare: number, coreSize: number];
const GUIDES: readonly Guide[] = [
  [1, 1.5],
  [1, 0.7],
  [1, 4],
  [1, Infinity],
  [0, Infinity],
  [0.6, 2.5],
];
/** A run that has found the best solution passes its style and guide on with this chance. */
const INHERITANCE = 0.7;

/** Where the runs of a chain search begin, and what guides them. */
export interface ChainSources {
  /** A point whose integers are whole, near the guide if there is one. */
  freshPoint(guide?: Float64Array): Float64Array;
  /** Null until some lane has estimated the LP relaxation. */
  estimate(): RootEstimate | null;
}

/** The `linear` relaxation of a linear problem, by runs of a chain search. */
export class ChainEngine implements Engine {
  private readonly search: ChainSearch;
  private readonly best: Float64Array;
  private bestObjective = Infinity;
  private isBestNew = false;
  private fewestViolated = Infinity;
  private isFresh = true;
  private runs = 0;
  private stage = 0;
  private gainedAt = 0;
  private hasLed = false;
  private guide: Guide | null = null;
  private ranks: Float64Array | null = null;

  constructor(
    private readonly context: SearchContext,
    private readonly sources: ChainSources,
  ) {
    this.search = new ChainSearch(context.problem, context.scaling, context.random);
    this.best = new Float64Array(context.problem.variableCount);
  }

  restart(): void {
    const { random } = this.context;
    const incumbent = this.context.incumbent();
    const estimate = this.sources.estimate();
    const isFirstGuided = estimate !== null && this.guide === null;
    this.isFresh = !incumbent || isFirstGuided || (this.runs > 0 && random.next() < FRESH_SHARE);
    if (isFirstGuided) [this.search.style, this.guide] = [STYLES[0], GUIDES[0]];
    else if (this.runs === 0) this.search.style = STYLES[0];
    else if (!this.hasLed || random.next() > INHERITANCE)
      [this.search.style, this.guide] = [random.pick(STYLES), estimate && random.pick(GUIDES)];
    this.runs++;
    const dualShare = this.guide?.[0] ?? 0;
    if (estimate) this.ranks ??= coreRanks(this.context.problem, estimate);
    this.search.point.setMultipliers(estimate && estimate.duals.map((dual) => dualShare * dual));
    const near = dualShare > 0 ? estimate?.x : undefined;
    this.startFrom(incumbent && !this.isFresh ? incumbent.x : this.sources.freshPoint(near));
  }

  /** A feasible point near x, whose integers are whole; or null if about that many operations find none. */
  repair(x: Float64Array, operations: number): Float64Array | null {
    const { point } = this.search;
    this.startFrom(x);
    while (point.violated.size > 0 && point.operations < operations) this.search.step();
    this.charge();
    return point.violated.size === 0 ? point.copyTo(new Float64Array(x.length)) : null;
  }

  minimise(): Progress {
    const { search } = this;
    const { point } = search;
    this.stage++;
    this.noteGain();
    while (point.operations < STAGE_OPERATIONS) {
      search.step();
      this.noteGain();
    }
    this.charge();
    return 'done';
  }

  /** The search raises its weights as it goes. Between stages it only looks up from its own point. */
  raisePenalties(): void {
    const incumbent = this.context.incumbent();
    if (!incumbent || !improves(incumbent.objective, this.bestObjective)) return;
    if (this.bestObjective < Infinity && (this.isFresh || this.stage - this.gainedAt < LOYALTY * this.patience()))
      return;
    this.isFresh = false;
    this.moveTo(incumbent.x);
  }

  isSettled(): boolean {
    if (this.guide === null && this.sources.estimate()) return true;
    return this.stage - this.gainedAt > Math.max(this.patience(), this.gainedAt);
  }

  lastPoint(): StagePoint {
    return { x: this.presentPoint(), y: this.search.largestWeight(), z: 0 };
  }

  candidates(): Candidate[] {
    const isNew = this.isBestNew;
    this.isBestNew = false;
    if (isNew) return [{ x: this.best, objective: this.bestObjective }];
    return this.isSettled() && this.bestObjective === Infinity ? [{ x: this.presentPoint() }] : [];
  }

  private presentPoint(): Float64Array {
    return this.search.point.copyTo(new Float64Array(this.best.length));
  }

  private patience(): number {
    return FIRST_PATIENCE * PATIENCE_GROWTH ** this.runs;
  }

  private startFrom(x: Float64Array): void {
    const { search } = this;
    this.moveTo(x);
    search.resetWeights();
    search.target = this.bestObjective = this.fewestViolated = Infinity;
    this.stage = this.gainedAt = 0;
    this.isBestNew = this.hasLed = false;
  }

  /** The core takes in whatever x uses. */
  private moveTo(x: Float64Array): void {
    const { ranks, guide } = this;
    const { lower } = this.context.problem;
    const hasCore = ranks && guide && guide[1] < Infinity;
    this.search.moveTo(x, hasCore ? (j) => ranks[j] <= guide[1] || x[j] > lower[j] : undefined);
  }

  private noteGain(): void {
    const { search } = this;
    const { point } = search;
    if (point.violated.size < this.fewestViolated) {
      this.fewestViolated = point.violated.size;
      this.gainedAt = this.stage;
    }
    if (point.violated.size > 0 || point.objective >= search.target) return;
    point.copyTo(this.best);
    this.bestObjective = point.objective;
    this.isBestNew = true;
    this.hasLed ||= improves(point.objective, this.context.incumbent()?.objective ?? Infinity);
    this.gainedAt = this.stage;
    search.target = point.objective - 1e-6 * Math.abs(point.objective) - 1e-9;
  }

  private charge(): void {
    this.context.clock.spend(this.search.point.operations);
    this.search.point.operations = 0;
  }
}
