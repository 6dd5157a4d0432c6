import { Network } from '../constraints/network';
import type { Literal, PairStack } from '../literals';
import type { Brancher } from '../propagator';
import { Cause } from '../trail';
import { ConflictAnalysis } from './analysis';
import { Branching } from './branching';
import { Restarts } from './restarts';

/**
 * `solution`: every variable that is branched on is fixed, and no constraint fails. `infeasible`: there is none.
 * `refuted`: there is none under the assumptions. `stopped`: the budget ran out, and the next call goes on.
 */
export type SearchOutcome = 'solution' | 'infeasible' | 'refuted' | 'stopped';

/** Learnt clauses are halved when there are this many, and the number rises by the step each time. */
const FIRST_CLAUSE_LIMIT = 3000;
const CLAUSE_LIMIT_STEP = 200;
/** They are also halved once they have grown by this many integers, as an objective's clauses can be very long. */
const MAX_CLAUSE_GROWTH = 4e6;

/** Conflict-driven search. All assumptions share level 1. */
export class Search {
  readonly network = new Network();
  readonly branching = new Branching(this.network.trail);
  readonly restarts = new Restarts();
  brancher: Brancher | null = null;
  conflicts = 0;
  decisions = 0;
  isInfeasible = false;
  /** False after a checkpoint, since when all that is learnt must be easy to take back. */
  learnsForGood = true;
  core: Literal[] = [];
  assumptions: readonly Literal[] = [];
  private readonly trail = this.network.trail;
  private readonly analysis = new ConflictAnalysis(this.network, this.branching.activities);
  private clauseLimit = FIRST_CLAUSE_LIMIT;
  private learntSize = 0;

  run(maxConflicts: number, maxOperations: number): SearchOutcome {
    const { network, trail, restarts } = this;
    const lastConflict = this.conflicts + maxConflicts;
    const lastOperation = trail.operations + maxOperations;
    while (!this.isInfeasible) {
      const baseLevel = this.assumptions.length > 0 ? 1 : 0;
      if (!network.propagate()) {
        if (!this.resolveConflict()) break;
      } else if (trail.level === 0 && this.hasTooManyClauses()) this.reduceClauses();
      else if (trail.level < baseLevel) {
        if (!this.assume()) return this.refute();
      } else if (this.conflicts >= lastConflict || trail.operations >= lastOperation) return 'stopped';
      else if (restarts.isDue() || this.hasTooManyClauses()) {
        restarts.noteRestart();
        this.backtrack(this.hasTooManyClauses() ? 0 : baseLevel);
      } else if (!this.branch()) return 'solution';
    }
    return this.isInfeasible ? 'infeasible' : this.refute();
  }

  backtrack(level: number): void {
    if (this.trail.level <= level) return;
    this.branching.undoTo(level);
    this.network.undoTo(level);
  }

  readonly decide = (view: number, bound: number): void => {
    this.decisions++;
    this.network.openLevel();
    this.trail.push(view, bound, Cause.Decision, 0, 0);
  };

  /** Learns from the trail's conflict and jumps back. Returns false if it rests on no decision but assumptions. */
  resolveConflict(): boolean {
    const { analysis } = this;
    this.conflicts++;
    const level = analysis.conflictLevel();
    if (level === 0) this.isInfeasible = true;
    if (level <= (this.assumptions.length > 0 ? 1 : 0)) return false;
    this.branching.noteConflict();
    analysis.learn(level, this.conflicts);
    this.backtrack(analysis.backjumpLevel);
    this.assert(analysis.clause, analysis.glue);
    this.branching.activities.age();
    this.restarts.noteConflict(analysis.glue);
    return true;
  }

  private assert(clause: PairStack, glue: number): void {
    const { network, trail } = this;
    const { items, size } = clause;
    if (size === 2) trail.push(items[0], items[1], Cause.Decision, 0, 0);
    else if (size === 4 && this.learnsForGood) {
      network.implications.addClause(items[0], items[1], items[2], items[3]);
      trail.push(items[0], items[1], Cause.Literal, items[2] ^ 1, 1 - items[3]);
    } else {
      this.learntSize += size;
      trail.push(items[0], items[1], Cause.Clause, network.clauses.add(clause, glue, this.conflicts), 0);
    }
  }

  private branch(): boolean {
    const { branching, trail } = this;
    const { level } = trail;
    this.brancher?.branch(this.decide);
    if (trail.level > level) return true;
    if (!branching.choose()) return false;
    this.decide(branching.view, branching.bound);
    return true;
  }

  private assume(): boolean {
    const { network, trail } = this;
    this.core = [];
    network.openLevel();
    for (const [view, bound] of this.assumptions) {
      if (trail.lower[view] >= bound) continue;
      if (bound + trail.lower[view ^ 1] > 0) {
        this.core.push([view, bound]);
        trail.conflict.size = 0;
        trail.conflict.push(view ^ 1, 1 - bound);
        return false;
      }
      trail.push(view, bound, Cause.Decision, 0, 0);
      if (!network.propagate()) return false;
    }
    return true;
  }

  private refute(): SearchOutcome {
    this.core = this.core.concat(this.analysis.decisionsBehindConflict());
    this.backtrack(0);
    this.isInfeasible = this.core.length === 0;
    return this.isInfeasible ? 'infeasible' : 'refuted';
  }

  private hasTooManyClauses(): boolean {
    if (!this.learnsForGood) return false;
    return this.network.clauses.deletable >= this.clauseLimit || this.learntSize > MAX_CLAUSE_GROWTH;
  }

  private reduceClauses(): void {
    this.network.clauses.reduce();
    if (this.learntSize <= MAX_CLAUSE_GROWTH) this.clauseLimit += CLAUSE_LIMIT_STEP;
    this.learntSize = 0;
  }
}
