// Branch-and-bound with propagation on a warm-started sparse LP, with no cuts. It plunges for solutions from the first
// node on, where HiGHS would spend a short search at its root. It keeps no safe bounds, and proves nothing.
import { HighsLp, simplexWork } from '@nint/lp';
import { indexProblem, integerVariables, type LinearProgram, nint, objectiveValue, relativeGap } from '@nint/model';
import { Domain, Heap } from '@nint/numerics';
import { REDUCTIONS } from '@nint/presolve';
import { type ReduceContext, WHOLE } from '@nint/rounding';
import { cutoffBelow } from '../../../trees/dense-tree/cutoff';
import type { SearchSpace } from '../search-space';
import type { SearchEnd, SubSearch, SubSolver } from './sub-solver';

/** Between two solves, a plunge settles up to this share of the fractional variables. */
const SHARE_PER_SOLVE = 0.15;
/** Those after the first move by no more than this. */
const SURE_DISTANCE = 0.3;
/** The first plunge is the likeliest to gain, and may take a multiple of the search's time, up to a share of the budget. */
const FIRST_PLUNGE = { factor: 4, share: 0.18 };
/** An incumbent this far from the relaxation is sooner replaced, by a dive from that, than mended. */
const FAR_GAP = 0.15;
/** Some LPs are ten times as quick as expected, so only one that should take so many times the search's time is not begun. */
const HOPELESS_LP = 25;
/** Steepest-edge weights cost more to set up than a few pivots repay. */
const DEVEX = { simplex_dual_edge_weight_strategy: 1 };

/** One bound more than its parent has. */
interface Node {
  readonly parent: Node | null;
  readonly variable: number;
  readonly isUp: boolean;
  readonly limit: number;
  /** The objective of the last LP above it. */
  readonly bound: number;
}

/** A plunge raises the largest fractions, which settles the most, or moves towards the start (guided diving). */
type Rule = 'raise' | 'guided';

class SparseTree {
  private readonly domain: Domain;
  private readonly program: LinearProgram;
  private readonly integers: Int32Array;
  private readonly open = new Heap<Node>((a, b) => a.bound < b.bound);
  private readonly below: (objective: number) => number;
  private readonly began: number;
  private deadline: number;
  private solves = 0;
  private cutoff: number;

  constructor(
    private readonly context: ReduceContext,
    private readonly search: SubSearch,
  ) {
    const { problem } = search;
    this.began = context.clock.now();
    this.deadline =
      this.began + Math.min(FIRST_PLUNGE.factor * search.seconds, FIRST_PLUNGE.share * context.timeBudget);
    this.domain = new Domain(indexProblem(problem));
    this.program = context.engines.openRepeated(problem);
    if (this.program instanceof HighsLp) this.program.setOptions(DEVEX);
    this.integers = integerVariables(problem);
    this.below = cutoffBelow(problem);
    this.cutoff = search.cutoff;
  }

  run(): SearchEnd {
    const { domain, open, context, search } = this;
    try {
      if (!domain.propagate()) return 'closed';
      const root = domain.mark();
      for (let node: Node | null | undefined = null; node !== undefined; node = open.pop()) {
        if (node && node.bound >= this.cutoff) break;
        const rule = search.isStartFeasible && context.random.next() < 0.3 ? 'guided' : 'raise';
        if (this.enter(node) && !this.plunge(node, rule)) return 'stopped';
        domain.undoTo(root);
        this.deadline = Math.min(this.deadline, this.began + search.seconds);
      }
      return 'closed';
    } finally {
      context.clock.spend(3 * domain.operations);
      this.program.dispose();
    }
  }

  private enter(node: Node | null): boolean {
    for (let step = node; step; step = step.parent) if (!this.impose(step)) return false;
    return this.domain.propagate();
  }

  private impose({ variable: j, isUp, limit }: Node): boolean {
    const { domain } = this;
    const lower = isUp ? Math.max(limit, domain.lower[j]) : domain.lower[j];
    const upper = isUp ? domain.upper[j] : Math.min(limit, domain.upper[j]);
    if (lower <= upper) domain.narrow(j, lower, upper);
    return lower <= upper;
  }

  private tryImpose(node: Node): boolean {
    const mark = this.domain.mark();
    if (this.impose(node) && this.domain.propagate()) return true;
    this.domain.undoTo(mark);
    return false;
  }

  /** Goes down from a node, and leaves the other halves open. Returns false if the time runs out. */
  private plunge(from: Node | null, rule: Rule): boolean {
    const { domain, program, context, open } = this;
    const { problem } = this.search;
    let node = from;
    // The other half of the last branching is tried at once if this one fails, as its LP is only a few pivots away.
    let sibling: { node: Node; mark: number } | null = null;
    for (;;) {
      const left = this.deadline - context.clock.now();
      program.setBounds(domain.lower, domain.upper);
      const status = left > 0 && !context.isOver() ? program.solve(left) : 'stopped';
      if (status === 'stopped') return false;
      this.solves++;
      const x = program.point();
      const bound = status === 'optimal' ? objectiveValue(problem, x) : Infinity;
      if (bound >= this.cutoff) {
        if (!sibling) return true;
        domain.undoTo(sibling.mark);
        [node, sibling] = [sibling.node, null];
        if (this.tryImpose(node)) continue;
        return true;
      }
      if (sibling) open.push(sibling.node);
      sibling = null;
      const branches = this.branchesAt(x, rule);
      if (branches.length === 0) {
        this.cutoff = this.below(bound);
        this.search.onSolution(x);
        return true;
      }
      this.fixByReducedCosts(x, this.cutoff - bound);
      for (const { variable, isUp } of branches) {
        const half = (up: boolean): Node => ({
          parent: node,
          variable,
          isUp: up,
          limit: Math.floor(x[variable]) + Number(up),
          bound,
        });
        const [wanted, other, mark] = [half(isUp), half(!isUp), domain.mark()];
        const isFirst = variable === branches[0].variable;
        if (this.tryImpose(wanted)) {
          if (isFirst) sibling = { node: other, mark };
          else open.push(other);
          node = wanted;
        } else if (isFirst && !this.tryImpose((node = other))) return true;
      }
    }
  }

  private branchesAt(x: Float64Array, rule: Rule): { variable: number; isUp: boolean; distance: number }[] {
    const { start } = this.search;
    const branches = [];
    for (const variable of this.integers) {
      if (Math.abs(x[variable] - nint(x[variable])) <= WHOLE) continue;
      const isUp = rule === 'raise' || start[variable] > x[variable];
      const fraction = x[variable] - Math.floor(x[variable]);
      branches.push({ variable, isUp, distance: isUp ? 1 - fraction : fraction });
    }
    branches.sort((a, b) => a.distance - b.distance);
    // At the pace so far, so many must go at each solve for the plunge to end in time.
    const now = this.context.clock.now();
    const solvesLeft = (this.solves * (this.deadline - now)) / (now - this.began);
    const needed = this.solves > 2 ? branches.length / Math.max(2, solvesLeft) : 0;
    return branches.filter(
      ({ distance }, k) => k <= needed || (k < SHARE_PER_SOLVE * branches.length && distance < SURE_DISTANCE),
    );
  }

  private fixByReducedCosts(x: Float64Array, room: number): void {
    const { domain } = this;
    const reducedCosts = this.program.reducedCosts();
    for (const j of this.integers)
      if (Math.abs(reducedCosts[j]) > room && !domain.isFixed(j)) domain.narrow(j, nint(x[j]), nint(x[j]));
  }
}

function isFarFromRelaxation({ context, guide: { point } }: SearchSpace): boolean {
  const objective = context.incumbent()?.objective ?? Infinity;
  return point !== null && relativeGap(objective, objectiveValue(context.problem, point.x)) > FAR_GAP;
}

/** Searches of middling length, where the LP is too large for a tableau. */
export const sparseSubSolver: SubSolver = {
  name: 'sparse tree',
  shortestSearch: 0.15,
  longestShare: 0.08,
  firstSize: 200,
  presolve: { reductions: REDUCTIONS, passes: 40 },
  weightOn: ({ hasManyDependents }) => (hasManyDependents ? 1 : 0.15),
  firstTurnAfter: (space) =>
    space.hasManyDependents && space.guide.hasEasyBox && isFarFromRelaxation(space) ? 0 : undefined,
  open: (context) => (search) =>
    simplexWork(search.problem) > context.clock.operationsIn(HOPELESS_LP * search.seconds)
      ? 'oversized'
      : new SparseTree(context, search).run(),
};
