import { improves } from '@nint/model';
import type { Candidate } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { ChainSearch, type ChainStyle } from './chain-search';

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

  /** `freshPoint` gives a point whose integers are whole. */
  constructor(
    private readonly context: SearchContext,
    private readonly freshPoint: () => Float64Array,
  ) {
    this.search = new ChainSearch(context.problem, context.scaling, context.random);
    this.best = new Float64Array(context.problem.variableCount);
  }

  restart(): void {
    const { random } = this.context;
    const incumbent = this.context.incumbent();
    this.isFresh = !incumbent || (this.runs > 0 && random.next() < FRESH_SHARE);
    this.search.style = this.runs++ === 0 ? STYLES[0] : random.pick(STYLES);
    this.startFrom(incumbent && !this.isFresh ? incumbent.x : this.freshPoint());
  }

  /** A feasible point near x, whose integers are whole; or null if about that many operations find none. */
  repair(x: Float64Array, operations: number): Float64Array | null {
    const { point } = this.search;
    this.startFrom(x);
    while (point.violated.size > 0 && point.operations < operations) this.search.step();
    this.charge();
    return point.violated.size === 0 ? point.x.slice() : null;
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
    const { search } = this;
    const incumbent = this.context.incumbent();
    if (!incumbent || !improves(incumbent.objective, this.bestObjective)) return;
    if (this.bestObjective < Infinity && (this.isFresh || this.stage - this.gainedAt < LOYALTY * this.patience()))
      return;
    this.isFresh = false;
    search.point.x.set(incumbent.x);
    search.point.refresh();
  }

  isSettled(): boolean {
    return this.stage - this.gainedAt > Math.max(this.patience(), this.gainedAt);
  }

  lastPoint(): StagePoint {
    return { x: this.search.point.x, y: this.search.largestWeight(), z: 0 };
  }

  candidates(): Candidate[] {
    const isNew = this.isBestNew;
    this.isBestNew = false;
    if (isNew) return [{ x: this.best, objective: this.bestObjective }];
    return this.isSettled() && this.bestObjective === Infinity ? [{ x: this.search.point.x }] : [];
  }

  private patience(): number {
    return FIRST_PATIENCE * PATIENCE_GROWTH ** this.runs;
  }

  private startFrom(x: Float64Array): void {
    const { search } = this;
    search.point.x.set(x);
    search.point.refresh();
    search.resetWeights();
    search.target = this.bestObjective = this.fewestViolated = Infinity;
    this.stage = this.gainedAt = 0;
    this.isBestNew = false;
  }

  private noteGain(): void {
    const { search } = this;
    const { point } = search;
    if (point.violated.size < this.fewestViolated) {
      this.fewestViolated = point.violated.size;
      this.gainedAt = this.stage;
    }
    if (point.violated.size > 0 || point.objective >= search.target) return;
    this.best.set(point.x);
    this.bestObjective = point.objective;
    this.isBestNew = true;
    this.gainedAt = this.stage;
    search.target = point.objective - 1e-6 * Math.abs(point.objective) - 1e-9;
    point.operations += point.x.length >> 2;
  }

  private charge(): void {
    this.context.clock.spend(this.search.point.operations);
    this.search.point.operations = 0;
  }
}
