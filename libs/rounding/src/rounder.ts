import { entryCount, hasExpressions, improves, isLinear, objectiveValue, roundedPoint } from '@nint/model';
import type { Candidate, Incumbent } from '@nint/numerics';
import type { ReduceContext } from './context';
import { crossover, hasComplements } from './crossover';
import { descend } from './descent';
import { Dive } from './dive';
import { FixAndPropagate, type Fixing } from './fix-and-propagate';
import { FixPropagateRepair } from './fix-propagate-repair/fix-propagate-repair';
import { blindAttempt, guidedAttempt } from './fix-propagate-repair/portfolio';
import { IntegerDescent } from './nonlinear/integer-descent';
import { ReducedProblem } from './reduced-problem';
import { RootRelaxation } from './root-relaxation';

/** A search for a feasible point near x, whose integers are whole, within about that many operations. */
export type Repair = (x: Float64Array, operations: number) => Float64Array | null;

/** One reduced problem may take this share of the time budget. */
const REDUCED_SHARE = 0.1;
/** A repair may visit the problem's entries this many times, and a small problem's more often. */
const REPAIR_PASSES = 20;
const LEAST_REPAIR_OPERATIONS = 1e5;
/** The memory of rounded points is cleared at this size. */
const REMEMBERED_POINTS = 1e5;
/** Rounds of closing what is unused and solving again. */
const DESCENT_ROUNDS = 3;

/** The rounding stage: fix nint(x_J), propagate, repair, and solve the reduced problem. */
export class Rounder {
  readonly fixer: FixAndPropagate;
  readonly root: RootRelaxation;
  private readonly reduced: ReducedProblem;
  private readonly dive: Dive;
  private readonly seen = new Set<number>();
  private readonly isSymmetric: boolean;
  private readonly reducedBudget: number;
  private readonly descend: (x: Float64Array) => boolean;
  private constructive: FixPropagateRepair | undefined;
  private blindTurns = 0;

  constructor(
    private readonly context: ReduceContext,
    private readonly repair: Repair,
  ) {
    this.fixer = new FixAndPropagate(context);
    this.root = new RootRelaxation(context);
    this.reduced = new ReducedProblem(context, this.fixer);
    this.dive = new Dive(context, this.fixer);
    this.isSymmetric = hasComplements(context.problem);
    this.reducedBudget = REDUCED_SHARE * context.timeBudget;
    const taped = hasExpressions(context.problem) && new IntegerDescent(context.problem, context.clock);
    this.descend = (x) => (taped ? taped.descend(x) : descend(context.problem, x));
  }

  /** Makes what it can of a search's candidate, and offers it. */
  take({ x, objective }: Candidate): void {
    const { problem } = this.context;
    const rounded = roundedPoint(problem, x);

    // A local solve depends on its start, so only then can the same integers give a new answer.
    const isRepeatable = this.reduced.isEmpty || isLinear(problem);
    const isNew = !isRepeatable || !this.wasSeen(rounded);
    const solution = isNew ? this.reduced.solve(rounded, this.reducedBudget) : null;
    const found = solution ?? (objective === undefined ? this.mend(x) : null);
    if (found) this.finish(found);
    // A point that was seen before has had its exact answer, which a search must not beat by using the tolerance.
    else if (objective !== undefined && (isNew || this.reduced.isEmpty)) this.context.offer(rounded);
  }

  /** One attempt of fix-propagate-repair on a linear problem: the next of its portfolio, or a rounding of `guide`. */
  construct(guide?: Float64Array): Fixing {
    const { context } = this;
    this.constructive ??= new FixPropagateRepair(context);
    return this.constructive.run(guide ? guidedAttempt(context, guide) : blindAttempt(context, this.blindTurns++));
  }

  /** Solves the reduced problem of whole integers, with no repair, and offers what comes of it. */
  takeFixing(x: Float64Array): void {
    const solution = this.wasSeen(x) ? null : this.reduced.solve(x, this.reducedBudget);
    if (solution) this.finish(solution);
  }

  /** The solution that a user's point rounds to, or the nearest that repair finds. A NaN stands for any value. */
  complete(point: Float64Array): Float64Array | null {
    const { problem } = this.context;
    const filled = point.map((value) => value || 0);
    const dived = (): Float64Array | null => {
      const x = this.dive.from(point, this.reducedBudget);
      return x && this.reduced.solve(roundedPoint(problem, x), this.reducedBudget);
    };
    const direct = this.reduced.solve(roundedPoint(problem, filled), this.reducedBudget);
    return direct ?? (point.some(Number.isNaN) ? (dived() ?? this.mend(filled)) : (this.mend(filled) ?? dived()));
  }

  /** The best point found with these whole integers, less whatever switches it leaves unused; or null. */
  evaluate(x: Float64Array): Incumbent | null {
    const solution = this.reduced.solve(x, this.reducedBudget);
    return solution && this.polish(solution);
  }

  dispose(): void {
    this.reduced.dispose();
    this.dive.dispose();
    this.root.dispose();
  }

  private mend(point: Float64Array): Float64Array | null {
    const { fixer, reduced, reducedBudget } = this;
    const nearest = fixer.round(point, 'nearest');
    const first = nearest.consistent && reduced.solve(nearest.x, reducedBudget);
    if (first) return first;
    const safe = fixer.round(point, 'safe');
    const second = safe.consistent && reduced.solve(safe.x, reducedBudget);
    if (second) return second;
    const guided = isLinear(this.context.problem) ? this.construct(point) : null;
    const third = guided?.consistent && reduced.solve(guided.x, reducedBudget);
    if (third) return third;
    const repaired = this.repair(
      (guided ?? nearest).x,
      LEAST_REPAIR_OPERATIONS + REPAIR_PASSES * entryCount(this.context.problem),
    );
    return repaired && reduced.solve(repaired, reducedBudget);
  }

  private polish(solution: Float64Array): Incumbent {
    const { problem, clock } = this.context;
    let x = solution;
    for (let round = 0; round < DESCENT_ROUNDS && this.descend(x) && !this.reduced.isEmpty; round++) {
      const next = this.reduced.solve(x, this.reducedBudget);
      if (!next || !improves(objectiveValue(problem, next), objectiveValue(problem, x))) break;
      x = next;
    }
    clock.spend(8 * entryCount(problem));
    return { x, objective: objectiveValue(problem, x) };
  }

  private finish(solution: Float64Array): void {
    const { context } = this;
    const { problem, clock } = context;
    const polished = this.polish(solution);
    const { x } = polished;
    context.pool?.add(polished);
    // Crossover knows the parts that products and rows tie together, but not those of expressions.
    const incumbent = hasExpressions(problem) ? null : context.incumbent();
    let child = incumbent ? crossover(problem, incumbent.x, x) : x;
    if (incumbent && this.isSymmetric)
      child =
        crossover(
          problem,
          child ?? incumbent.x,
          x.map((value) => 1 - value),
        ) ?? child;
    clock.spend(10 * entryCount(problem));
    if (child) context.offer(child);
  }

  private wasSeen(x: Float64Array): boolean {
    const { integer } = this.context.problem;
    let hash = 0;
    for (let j = 0; j < x.length; j++)
      if (integer[j] && x[j] !== 0) hash = (hash * 1000003 + (j + 1) * 7919 + x[j]) % 4294967291;
    if (this.seen.size > REMEMBERED_POINTS) this.seen.clear();
    return this.seen.size === this.seen.add(hash).size;
  }
}
