// Interval branch-and-bound (Moore and Skelboe): always splits the box with the lowest bound, and drops each box whose
// interval bound on the objective is no better than the incumbent.
import { clamp, isFeasible, objectiveValue, roundedPoint, variablesInExpressions } from '@nint/model';
import { Contractor } from '@nint/numerics';
import { solveNonlinear } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { type BoxNode, NodeQueue } from './node-queue';
import { SlopeBound } from './slope-bound';

/** A node is dropped unless it could beat the best solution by this share, or by this much: well inside `optimal`. */
const CLOSED_GAP = 1e-7;
const CLOSED_DIFFERENCE = 1e-10;
/** A range is not split below this share of its size, nor beyond this size. */
const NARROWEST = 1e-10;
const FARTHEST = 1e9;
/** A range that is open on one side is split this many times further out than its other end. */
const OPEN_STEP = 10;
/** How much its share of its first range counts, in choosing the variable to split. */
const PRIORITY = { integer: 100, curved: 1, linear: 0.1 };
/** With the integers fixed, the multipliers are renewed each time that the ranges have been halved about this often. */
const HALVINGS_PER_SOLVE = 4;
/** Local solves may take this share of the tree's time, and one of them this share of the time budget. */
const SOLVE_SHARE = 0.3;
const SOLVE_SPAN = 0.02;
/** Counted operations of a node, beside those of its bounds. */
const PART_COST = 2000;

/** Branch-and-bound by interval arithmetic, over the integers and the continuous variables alike. */
export class IntervalTree {
  private readonly queue = new NodeQueue();
  private readonly contractor: Contractor;
  private readonly slopes: SlopeBound;
  private readonly priority: Float64Array;
  private readonly solveInterval: number;
  /** The least bound of the nodes that were dropped or cannot be split. */
  private settled = Infinity;
  private credit = 0;

  constructor(private readonly context: ModelContext) {
    const { problem, scaling } = context;
    this.contractor = new Contractor(problem);
    this.slopes = new SlopeBound(this.contractor);
    const isCurved = variablesInExpressions(this.contractor.problem);
    this.priority = scaling.boxUpper.map((upper, j) => {
      const kind = problem.integer[j] ? 'integer' : isCurved[j] ? 'curved' : 'linear';
      return PRIORITY[kind] / (upper - scaling.boxLower[j] || 1);
    });
    this.solveInterval = HALVINGS_PER_SOLVE * problem.integer.filter((whole) => !whole).length;
    const root = { bound: -Infinity, depth: 0, duals: new Float64Array(0), solvedAt: -Infinity };
    this.add({ ...root, lower: problem.lower.slice(), upper: problem.upper.slice() });
  }

  get openNodes(): number {
    return this.queue.size;
  }

  /** A lower bound on the objective, which is +∞ once the problem is proved infeasible. */
  bound(): number {
    return Math.min(this.settled, this.queue.lowestBound());
  }

  /** Whether splitting could still raise the bound. */
  canRise(): boolean {
    return this.queue.lowestBound() < this.settled;
  }

  /** Splits the node with the lowest bound. */
  split(): void {
    const { clock } = this.context;
    const began = clock.now();
    const taken = this.queue.pop();
    if (!taken) return;
    if (taken.bound > this.ceiling()) return this.settle(taken.bound);
    const node = this.withMultipliers(taken);
    const j = this.widest(node);
    if (j < 0) return this.settlePoint(node);
    const [below, above] = this.cut(node, j);
    const child = { ...node, depth: node.depth + 1 };
    this.add({ ...child, lower: node.lower.slice(), upper: node.upper.with(j, below) });
    this.add({ ...child, lower: node.lower.with(j, above) });
    this.credit += SOLVE_SHARE * (clock.now() - began);
  }

  private ceiling(): number {
    const best = this.context.incumbent()?.objective;
    return best === undefined ? Infinity : best - CLOSED_GAP * Math.abs(best) - CLOSED_DIFFERENCE;
  }

  private settle(bound: number): void {
    this.settled = Math.min(this.settled, bound);
  }

  private add(node: BoxNode): void {
    const { contractor, slopes } = this;
    const { lower, upper } = node;
    const ceiling = this.ceiling();
    // Whatever the ceiling cuts off, here or in narrowing the node, lies above it.
    this.settle(Math.max(ceiling, node.bound));
    if (contractor.contract(lower, upper, ceiling)) {
      const bound = Math.max(node.bound, contractor.leastObjective, slopes.on(lower, upper, node.duals));
      if (bound <= ceiling) this.queue.push({ ...node, bound });
    }
    this.context.clock.spend(PART_COST + contractor.operations + slopes.operations);
    contractor.operations = slopes.operations = 0;
  }

  private withMultipliers(node: BoxNode): BoxNode {
    const { problem, clock, timeBudget } = this.context;
    const { lower, upper, depth } = node;
    const isDue = this.solveInterval > 0 && depth - node.solvedAt >= this.solveInterval && this.credit >= 0;
    if (!isDue || problem.integer.some((whole, j) => whole && lower[j] < upper[j])) return node;
    const began = clock.now();
    const found = solveNonlinear({ ...problem, lower, upper }, this.middleOf(node), clock, SOLVE_SPAN * timeBudget);
    this.credit -= clock.now() - began;
    if (found) this.propose(found.point);
    return { ...node, duals: found?.duals ?? node.duals, solvedAt: depth };
  }

  /** A narrowed box leans on the rows' tolerance, so its points count only once the reduced problem has made them exact. */
  private propose(x: Float64Array): void {
    const { problem, rounder } = this.context;
    if (objectiveValue(problem, x) <= this.ceiling()) rounder.take({ x });
  }

  private middleOf({ lower, upper }: BoxNode): Float64Array {
    return lower.map((low, j) => (upper[j] - low < Infinity ? (low + upper[j]) / 2 : clamp(0, low, upper[j])));
  }

  /** The variable to split, or −1 if none can be. */
  private widest({ lower, upper }: BoxNode): number {
    let [chosen, most] = [-1, 0];
    for (let j = 0; j < lower.length; j++) {
      const nearest = Math.abs(clamp(0, lower[j], upper[j]));
      const width = upper[j] - lower[j];
      const score = this.priority[j] * Math.min(width, OPEN_STEP * (nearest + 1 / this.priority[j]));
      if (score > most && width > NARROWEST * (1 + nearest) && nearest < FARTHEST) [chosen, most] = [j, score];
    }
    return chosen;
  }

  /** The upper end of the first half of a range, and the lower end of the second. */
  private cut({ lower, upper }: BoxNode, j: number): [number, number] {
    const reach = OPEN_STEP * (1 + Math.abs(clamp(0, lower[j], upper[j])));
    const at = clamp((lower[j] + upper[j]) / 2 || 0, Math.min(upper[j], 0) - reach, Math.max(lower[j], 0) + reach);
    return this.context.problem.integer[j] ? [Math.floor(at), Math.floor(at) + 1] : [at, at];
  }

  /** A single point that is no solution needs no bound. A box that is only too small to split keeps its own. */
  private settlePoint(node: BoxNode): void {
    const { problem } = this.context;
    const x = roundedPoint(problem, this.middleOf(node));
    this.propose(x);
    if (node.lower.some((low, j) => low < node.upper[j])) this.settle(node.bound);
    else if (isFeasible(problem, x)) this.settle(objectiveValue(problem, x));
  }
}
