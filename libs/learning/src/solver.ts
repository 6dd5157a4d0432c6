import { addRow } from './constraints/add-row';
import { grown, type Literal, MAX_BOUND, negation, PairStack } from './literals';
import type { Brancher, Propagator } from './propagator';
import type { BranchingRole } from './search/branching';
import { Search, type SearchOutcome } from './search/search';
import { Cause } from './trail';

export interface Budget {
  readonly conflicts?: number;
  /** In the unit of `Clock.spend`. */
  readonly operations?: number;
}

/**
 * Lazy clause generation (Ohrimenko, Stuckey and Codish, 2009) over bounded integers. Constraints narrow bounds and
 * explain each step, and a conflict is resolved into a clause of bound literals that is kept. All arithmetic is exact.
 * Anything may be added between calls of `solve`; that takes the search back to its root, and keeps what was learnt.
 */
export class LearningSolver {
  readonly search = new Search();
  /** Its `policy` and `unit` may be set at any time. */
  readonly restarts = this.search.restarts;
  /** Holds `phases`, `savesPhases` and `activities`, which may be set at any time. */
  readonly branching = this.search.branching;
  variableCount = 0;
  private readonly network = this.search.network;
  private readonly trail = this.network.trail;
  private readonly pairs = new PairStack();
  private capacity = 0;
  /** Each view's place in `pairs` plus one, while a constraint is being added. */
  private places = new Int32Array(0);

  get conflicts(): number {
    return this.search.conflicts;
  }

  get operations(): number {
    return this.trail.operations;
  }

  /** After `refuted`: assumptions, some of them weakened, that cannot hold together. */
  get core(): readonly Literal[] {
    return this.search.core;
  }

  /** Its first phase is its lower bound. */
  addVariable(lower: number, upper: number, role: BranchingRole = 'active'): number {
    if (!(Number.isInteger(lower) && Number.isInteger(upper) && -MAX_BOUND <= lower && upper <= MAX_BOUND)) {
      throw new RangeError(`The bounds ${lower} and ${upper} must be whole, and at most ${MAX_BOUND} in size.`);
    }
    this.restart();
    const variable = this.variableCount++;
    if (variable === this.capacity) {
      this.capacity = Math.max(16, 2 * variable);
      this.network.reserve(2 * this.capacity);
      this.branching.reserve(this.capacity);
      this.places = grown(this.places, 2 * this.capacity);
    }
    const { trail } = this;
    trail.lower[2 * variable] = trail.root[2 * variable] = lower;
    trail.lower[2 * variable + 1] = trail.root[2 * variable + 1] = -upper;
    trail.latest[2 * variable] = trail.latest[2 * variable + 1] = -1;
    this.branching.phases[variable] = lower;
    this.branching.add(variable, role);
    if (lower > upper) this.search.isInfeasible = true;
    return variable;
  }

  /** Makes view ≥ bound hold for good: a fixing, or a cutoff on an objective variable. */
  require(view: number, bound: number): void {
    const { trail } = this;
    if (bound <= trail.root[view]) return;
    this.restart();
    if (bound + trail.lower[view ^ 1] > 0) this.search.isInfeasible = true;
    else trail.push(view, bound, Cause.Decision, 0, 0);
  }

  /** At least one of the literals holds. */
  addClause(literals: readonly Literal[]): void {
    const { pairs, places, trail } = this;
    this.restart();
    if (literals.some(([view, bound]) => trail.lower[view] >= bound)) return;
    pairs.size = 0;
    for (const [view, bound] of literals) {
      if (bound + trail.lower[view ^ 1] > 0) continue;
      if (places[view] > 0) pairs.items[places[view]] = Math.min(pairs.items[places[view]], bound);
      else {
        places[view] = pairs.size + 1;
        pairs.push(view, bound);
      }
    }
    const { items, size } = pairs;
    for (let k = 0; k < size; k += 2) places[items[k]] = 0;
    if (size === 0) this.search.isInfeasible = true;
    else if (size === 2) this.require(items[0], items[1]);
    else if (size === 4) this.network.implications.addClause(items[0], items[1], items[2], items[3]);
    else this.network.clauses.add(pairs, 0, 0);
  }

  /** At most one of the literals holds. They must be of different variables. */
  addAtMostOne(literals: readonly Literal[]): void {
    const { pairs, trail } = this;
    this.restart();
    const holding = literals.find(([view, bound]) => trail.lower[view] >= bound);
    pairs.size = 0;
    for (const literal of literals) {
      if (!holding && literal[1] + trail.lower[literal[0] ^ 1] <= 0) pairs.push(literal[0], literal[1]);
      else if (literal !== holding) this.require(...negation(literal));
    }
    if (pairs.size > 2) this.network.implications.addAtMostOne(pairs);
  }

  /**
   * Σ coefficient·variable ≤ limit, over the first `length` terms, each of another variable. Clauses and at-most-one
   * rows are recognised. Throws unless the coefficients are whole and at most 2³⁰ in size, and all sums stay below 2⁵¹.
   */
  addLinear(variables: ArrayLike<number>, coefficients: ArrayLike<number>, limit: number, length?: number): void {
    const rest = this.gather(variables, coefficients, length ?? variables.length);
    if (!addRow(this.network, this.pairs, Math.floor(limit) - rest)) this.search.isInfeasible = true;
  }

  /** A sum, such as an objective, whose upper limit can be lowered again and again. */
  addLimitedSum(variables: ArrayLike<number>, coefficients: ArrayLike<number>): LimitedSum {
    const { pairs, trail } = this;
    const { rows } = this.network;
    const rest = this.gather(variables, coefficients, variables.length);
    let most = 0;
    for (let k = 0; k < pairs.size; k += 2) most -= pairs.items[k + 1] * trail.lower[pairs.items[k] ^ 1];
    const row = rows.add(pairs, most);
    return {
      least: () => rest + rows.leastActivity(row),
      limit: (limit) => {
        if (Math.floor(limit) - rest >= rows.store.limit[row]) return;
        this.restart();
        if (limit - rest < rows.leastActivity(row)) this.search.isInfeasible = true;
        else rows.tighten(row, Math.floor(limit) - rest);
      },
    };
  }

  /** The propagator wakes when the lower bound of a watched view rises. */
  addPropagator(propagator: Propagator, watchedViews: ArrayLike<number>): void {
    this.restart();
    this.network.propagators.add(propagator, watchedViews);
  }

  setBrancher(brancher: Brancher | null): void {
    this.search.brancher = brancher;
  }

  /** These hold in every `solve` until the next call. What is learnt under them stays true without them. */
  assume(literals: readonly Literal[]): void {
    this.restart();
    this.search.assumptions = literals;
  }

  /** After `solution`, read the values before anything is added. */
  solve({ conflicts = Infinity, operations = Infinity }: Budget = {}): SearchOutcome {
    return this.search.run(conflicts, operations);
  }

  /** Counts a caller's work against the budget of `solve`. */
  spend(operations: number): void {
    this.trail.operations += operations;
  }

  /** Takes back all decisions. That saves phases, so it comes before setting any. */
  restart(): void {
    this.search.backtrack(0);
  }

  /** Goes back to the root, and propagates there. Returns false if the constraints are known to be infeasible. */
  propagateRoot(): boolean {
    this.restart();
    if (!this.search.isInfeasible && !this.network.propagate()) this.search.isInfeasible = true;
    return !this.search.isInfeasible;
  }

  /**
   * Remembers the propagated root. The returned function goes back to it, as often as it is called, and forgets the
   * bounds and limits that were required since and the clauses that were learnt. In between, no variable or constraint
   * may be added, no clause is deleted, and propagators must keep nothing from one run to the next.
   */
  checkpoint(): () => void {
    const { search, network, branching } = this;
    const isInfeasible = !this.propagateRoot();
    const restore = network.checkpoint();
    search.learnsForGood = false;
    return () => {
      this.restart();
      restore();
      branching.reopen();
      search.isInfeasible = isInfeasible;
    };
  }

  /** The present lower bound of a variable, and in a solution its value. */
  lower(variable: number): number {
    return this.trail.lower[2 * variable];
  }

  upper(variable: number): number {
    return 0 - this.trail.lower[2 * variable + 1];
  }

  /** The lower bound of a view that is proved with no decision and no assumption. */
  rootLowerOf(view: number): number {
    return this.trail.root[view];
  }

  /** All lower bounds, in a new array. */
  values(): Int32Array {
    return new Int32Array(this.variableCount).map((_, variable) => this.lower(variable));
  }

  /** Writes a sum's unfixed terms into `pairs` as (view, a > 0), and returns the value of the fixed ones. */
  private gather(variables: ArrayLike<number>, coefficients: ArrayLike<number>, length: number): number {
    this.restart();
    this.pairs.size = 0;
    let rest = 0;
    let magnitude = 0;
    for (let k = 0; k < length; k++) {
      const a = coefficients[k];
      const lower = this.lower(variables[k]);
      const upper = this.upper(variables[k]);
      if (!Number.isInteger(a) || Math.abs(a) > MAX_COEFFICIENT) throw new RangeError(`Unfit coefficient: ${a}.`);
      magnitude += Math.abs(a) * Math.max(-lower, upper);
      if (lower === upper) rest += a * lower;
      else if (a !== 0) this.pairs.push(2 * variables[k] + (a < 0 ? 1 : 0), Math.abs(a));
    }
    if (magnitude > MAX_ACTIVITY) throw new RangeError('The sums of this row are too large to be exact.');
    return rest;
  }
}

export const MAX_COEFFICIENT = 2 ** 30;
/** Slacks reach twice this, and a quotient of such a number is still rounded down correctly. */
export const MAX_ACTIVITY = 2 ** 51;

export interface LimitedSum {
  /** The sum with each term at its present least value: in a solution its value, and at the root a bound. */
  least(): number;
  /** Requires from now on that the sum is at most this. */
  limit(limit: number): void;
}
