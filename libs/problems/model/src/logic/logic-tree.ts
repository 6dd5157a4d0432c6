// Branch-and-bound on the either-or conditions that have no big M. Each node leaves those out, and is solved as a MILP.
import { branchesOn, narrowed, type Narrowing, spendsNoTolerance } from '@nint/lanes';
import { type LpEngines, runMip, solveCheckedWithin } from '@nint/lp';
import {
  findViolations,
  improves,
  isFeasible,
  objectiveValue,
  type Problem,
  relativeGap,
  roundedPoint,
} from '@nint/model';
import { type Condition, lowerLogic } from '@nint/presolve';
import { descentRay } from '@nint/rounding';

/** A node is closed when its bound is this near to the best solution: well inside the gap for `optimal`. */
const CLOSED_GAP = 1e-7;

export interface TreeContext {
  readonly engines: LpEngines;
  /** The time for one LP, on the engines' clock. */
  readonly timeBudget: number;
  /** The best objective of any solution so far, or Infinity. */
  cutoff(): number;
  /** Hears of each verified solution that is better than that. */
  onSolution(x: Float64Array, objective: number): void;
  onBound(bound: number): void;
  isOver(): boolean;
}

/** `bound` is +∞ for an infeasible problem. A `ray` proves it unbounded. */
export interface TreeEnd {
  readonly bound: number;
  readonly ray?: Float64Array;
}

interface Node {
  readonly narrowings: readonly Narrowing[];
  readonly bound: number;
}

/** `open` is unbounded or infeasible. A bound of −∞ with no point is a failure. */
interface Relaxed {
  readonly bound: number;
  readonly x?: Float64Array;
  readonly isOpen?: boolean;
}

class LogicTree {
  private readonly nodes: Node[] = [{ narrowings: [], bound: -Infinity }];
  /** The least bound of the nodes that are done with. */
  private settled = Infinity;
  private ray: Float64Array | undefined;

  constructor(
    private readonly original: Problem,
    private readonly context: TreeContext,
  ) {}

  search(): TreeEnd {
    const { nodes, context } = this;
    while (nodes.length > 0 && !this.ray && !context.isOver()) {
      // The lowest bound first, and among equals the deepest.
      const lowest = nodes.reduce((best, { bound }, k) => (bound <= nodes[best].bound ? k : best), 0);
      const [node] = nodes.splice(lowest, 1);
      const { bound, cases } = this.isClosed(node.bound) ? { bound: node.bound, cases: [] } : this.explore(node);
      if (cases.length === 0) this.settled = Math.min(this.settled, bound);
      for (const narrowings of cases) nodes.push({ narrowings: [...node.narrowings, ...narrowings], bound });
      if (Number.isFinite(this.bound())) context.onBound(this.bound());
    }
    return { bound: this.bound(), ray: this.ray };
  }

  /** A node's bound holds for the points within the cutoff, so the cutoff caps it. */
  private bound(): number {
    return this.nodes.reduce(
      (least, { bound }) => Math.min(least, bound),
      Math.min(this.settled, this.context.cutoff()),
    );
  }

  private isClosed(bound: number): boolean {
    const cutoff = this.context.cutoff();
    return bound >= cutoff || relativeGap(cutoff, bound) <= CLOSED_GAP;
  }

  private explore(node: Node): { bound: number; cases: Narrowing[][] } {
    const problem = narrowed(this.original, node.narrowings);
    const lowering = lowerLogic(problem, 'relax', this.context.cutoff());
    if (!lowering) return { bound: Infinity, cases: [] };
    const { x, isOpen, ...relaxed } = this.solve(lowering.problem);
    const bound = Math.max(node.bound, relaxed.bound);
    const firstCases = (conditions: readonly Condition[], point: Float64Array | null): Narrowing[][] => {
      for (const condition of conditions) {
        const cases = branchesOn(problem, condition, point);
        if (cases.length > 0) return cases;
      }
      return [];
    };
    if (isOpen && lowering.loose.length > 0) return { bound, cases: firstCases(lowering.loose, null) };
    if (isOpen) return { bound: Math.max(bound, this.settleOpen(lowering.problem)), cases: [] };
    if (!x) return { bound, cases: [] };
    this.offer(this.polished(lowering.problem, x));
    const point = roundedPoint(problem, x.subarray(0, problem.variableCount));
    return { bound, cases: this.isClosed(bound) ? [] : firstCases(findViolations(problem, point), point) };
  }

  /** The node is exact, so a solution and a ray make the model unbounded. Returns the node's bound. */
  private settleOpen(problem: Problem): number {
    const { x, bound } = this.solve({ ...problem, cost: problem.cost.map(() => 0) });
    if (bound === Infinity) return Infinity;
    const point = x && this.polished({ ...problem, cost: problem.cost.map(() => 0) }, x);
    if (point && this.offer(point))
      this.ray = descentRay(problem, point, (rays) => this.solveLp(rays).x ?? null) ?? undefined;
    return -Infinity;
  }

  private solve(problem: Problem): Relaxed {
    const { engines, isOver } = this.context;
    if (!problem.integer.includes(1)) return this.solveLp(problem);
    let [x, proved]: [Float64Array | undefined, number] = [undefined, -Infinity];
    const { status, bound } = runMip(engines.highs, problem, engines.clock, {
      options: { mip_rel_gap: CLOSED_GAP, mip_abs_gap: 0 },
      nextStart: () => null,
      onSolution: (found) => void this.offer((x = Float64Array.from(found))),
      goOn(reached) {
        if (reached < Infinity) proved = Math.max(proved, reached);
        return !isOver();
      },
    });
    if (status === 'open') return { bound: -Infinity, isOpen: true };
    return status === 'closed' ? { bound, x } : { bound: status === 'stopped' ? proved : bound };
  }

  private solveLp(problem: Problem): Relaxed {
    const { engines, timeBudget } = this.context;
    const { bound, x, hasRay } = solveCheckedWithin(engines.highs, problem, engines.clock, timeBudget);
    return hasRay ? { bound, isOpen: true } : { bound, x: x ?? undefined };
  }

  /** With the integers exactly whole, nothing leaks through a big M. */
  private polished(problem: Problem, x: Float64Array): Float64Array {
    const whole = roundedPoint(problem, x);
    const fixed = (bounds: Float64Array): Float64Array =>
      bounds.map((bound, j) => (problem.integer[j] ? whole[j] : bound));
    return this.solveLp({ ...problem, lower: fixed(problem.lower), upper: fixed(problem.upper) }).x ?? whole;
  }

  /** Says whether the point is a solution. */
  private offer(lifted: Float64Array): boolean {
    const { original, context } = this;
    const x = roundedPoint(original, lifted.subarray(0, original.variableCount));
    const objective = objectiveValue(original, x);
    if (!isFeasible(original, x) || !spendsNoTolerance(original, x)) return false;
    if (improves(objective, context.cutoff())) context.onSolution(x, objective);
    return true;
  }
}

/** Solves a linear problem, with any logic, and assumes no bound that the problem does not imply. */
export function searchLogicTree(problem: Problem, context: TreeContext): TreeEnd {
  return new LogicTree(problem, context).search();
}
