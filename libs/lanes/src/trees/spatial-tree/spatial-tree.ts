// Spatial branch-and-bound with a polyhedral relaxation (Tawarmalani and Sahinidis, 2005). On a convex problem only
// tangents are added, and it is outer approximation in a single tree (Quesada and Grossmann, 1992). A node's bound comes
// from the LP's multipliers by `safeBound`, and a node that has no such proof keeps its parent's bound.
import { clamp, OPTIMALITY_GAP } from '@nint/model';
import { type Clock, Contractor, Heap } from '@nint/numerics';
import type { Box, LaneStep } from '@nint/rounding';
import type { Highs } from 'highs';
import { Branching, type Split } from './branching';
import { CutLp, type LpAnswer, type WarmStart } from './cut-lp';
import type { Lifting } from './lifting';
import { type Cut, Separator } from './separator';

export const SPATIAL_TREE = {
  /** Rounds of cuts at the root, at a node with a fractional integer, and at one without. */
  rootRounds: 60,
  fractionalRounds: 2,
  wholeRounds: 8,
  /** Rounds end once one closes less than this share of the node's gap. */
  minProgress: 0.03,
  /** Bounds are tightened by LPs at the root and then at every so many levels, for at most this share of the time. */
  tighteningInterval: 4,
  tighteningShare: 0.4,
};

/** A node is dropped unless it could beat the best solution by this share: just inside `optimal`. */
const CLOSED_GAP = 0.8 * OPTIMALITY_GAP;
/** The root is tightened again for as long as that closes this share of its gap. */
const ROOT_PROGRESS = 0.1;
/** A child is taken next, without the queue, while its bound lies within this share of the gap above the lowest. */
const PLUNGE_SHARE = 0.25;

interface TreeNode extends Box {
  readonly bound: number;
  readonly depth: number;
  readonly warm: WarmStart;
  /** How it came from its parent, and the value of that one's LP. */
  readonly origin?: { readonly split: Split; readonly child: number; readonly value: number };
}

export interface TreeHost {
  readonly highs: Highs;
  readonly clock: Clock;
  /** The best solution's objective, or Infinity. */
  best(): number;
  /** Hears of an LP point whose integers are whole. With `isExact`, it also keeps the nonlinear rows. */
  propose(x: Float64Array, isExact: boolean): void;
}

export class SpatialTree {
  private readonly queue = new Heap<TreeNode>(
    (a, b) => a.bound < b.bound || (a.bound === b.bound && a.depth > b.depth),
  );
  private readonly contractor: Contractor;
  private readonly separator: Separator;
  private readonly branching: Branching;
  private readonly lp: CutLp;
  /** The continuous operands of terms that are not convex, whose ranges set the strength of the estimators. */
  private readonly ranged: readonly number[];
  private next: TreeNode | undefined;
  /** The least bound of the nodes that were dropped or cannot be split. */
  private settled = Infinity;
  /** The bound of the node that is being worked on. */
  private pending = Infinity;
  private tighteningCredit = 0;

  /** `slack` widens the sides of the rows. */
  constructor(
    private readonly host: TreeHost,
    private readonly lifting: Lifting,
    slack: (row: number, side: number) => number,
  ) {
    const { problem, definitions } = lifting;
    const root = { lower: problem.lower.slice(), upper: problem.upper.slice() };
    this.contractor = new Contractor(problem, slack);
    this.separator = new Separator(lifting);
    this.lp = new CutLp(host.highs, problem, this.contractor, host.clock);
    const isFeasible = this.propagate(root);
    this.branching = new Branching(lifting, this.separator, { lower: root.lower.slice(), upper: root.upper.slice() });
    this.ranged = [
      ...new Set(
        definitions.flatMap(({ kind, operands }) => (kind === 'convex' || kind === 'concave' ? [] : operands)),
      ),
    ];
    const middle = root.lower.map((low, j) =>
      root.upper[j] - low < Infinity ? (low + root.upper[j]) / 2 : clamp(1, low, root.upper[j]),
    );
    if (isFeasible)
      this.next = {
        ...root,
        bound: this.contractor.leastObjective,
        depth: 0,
        warm: { cuts: this.separator.estimatorsAt(root, middle) },
      };
  }

  get openNodes(): number {
    return this.queue.size + Number(this.next !== undefined);
  }

  /** A lower bound on the objective, which is +∞ if no point keeps the rows. */
  bound(): number {
    return Math.min(this.settled, this.pending, this.next?.bound ?? Infinity, this.queue.peek()?.bound ?? Infinity);
  }

  /** Bounds one node, and splits it if it stays open. */
  *step(): Generator<LaneStep, void> {
    const { clock } = this.host;
    let node = this.next ?? this.queue.pop();
    this.next = undefined;
    if (!node) return;
    if (node.bound >= this.ceiling()) return this.settle(node.bound);
    const began = clock.now();
    let answer = this.relax(node);
    const { origin } = node;
    if (origin)
      this.branching.learn(
        origin.split,
        origin.child,
        Math.min(answer.optimum?.value ?? answer.bound, this.ceiling()) - origin.value,
      );
    this.tighteningCredit += SPATIAL_TREE.tighteningShare * (clock.now() - began);
    for (let isDue = this.isTighteningDue(node, answer); isDue && answer.optimum && answer.bound < this.ceiling();) {
      const before: number = answer.bound;
      node = { ...node, bound: before, warm: this.lp.warmStart() };
      this.pending = before;
      yield* this.tighten(node, answer.optimum.x);
      this.pending = Infinity;
      answer = this.relax({ ...node, origin: undefined });
      isDue = node.depth === 0 && answer.bound - before > ROOT_PROGRESS * (this.ceiling() - before);
    }
    if (answer.bound >= this.ceiling()) this.settle(answer.bound);
    else this.split(node, answer);
  }

  dispose(): void {
    this.lp.dispose();
  }

  private ceiling(): number {
    const best = this.host.best();
    return best < Infinity ? best - CLOSED_GAP * Math.abs(best) : best;
  }

  private settle(bound: number): void {
    this.settled = Math.min(this.settled, bound);
  }

  private propagate({ lower, upper }: Box, changed?: readonly number[]): boolean {
    const { contractor } = this;
    // Whatever the ceiling cuts off, here or in tightening, lies above it.
    this.settle(this.ceiling());
    const isLeft =
      lower.every((low, j) => low <= upper[j]) && contractor.contract(lower, upper, this.ceiling(), changed);
    this.host.clock.spend(contractor.operations);
    contractor.operations = 0;
    return isLeft;
  }

  /** Propagates, and then solves the LP under rounds of cuts. */
  private relax(node: TreeNode): LpAnswer {
    const { lp, separator } = this;
    if (!this.propagate(node, node.origin && [node.origin.split.variable])) return { bound: Infinity };
    let bound = Math.max(node.bound, this.contractor.leastObjective);
    lp.load(node, node.warm);
    for (let round = 0, before = -Infinity; ; round++) {
      const { optimum, bound: proved } = lp.solve();
      bound = Math.max(bound, proved);
      if (!optimum || bound >= this.ceiling()) return { bound, optimum };
      const isWhole = !this.branching.onInteger(node, optimum.x);
      const rounds =
        node.depth === 0 ? SPATIAL_TREE.rootRounds : isWhole ? SPATIAL_TREE.wholeRounds : SPATIAL_TREE.fractionalRounds;
      const gap = Math.min(this.ceiling() - optimum.value, Math.abs(optimum.value));
      const hasStalled = node.depth > 0 && optimum.value - before < SPATIAL_TREE.minProgress * gap;
      const cuts = round >= rounds || hasStalled ? [] : separator.separate(node, optimum.x);
      if (cuts.length === 0) return { bound, optimum };
      lp.add(cuts);
      before = optimum.value;
    }
  }

  private isTighteningDue(node: TreeNode, { optimum }: LpAnswer): boolean {
    if (!optimum || this.ranged.length === 0) return false;
    return node.depth === 0 || (node.depth % SPATIAL_TREE.tighteningInterval === 0 && this.tighteningCredit > 0);
  }

  /** Optimisation-based bound tightening (Gleixner et al., 2017), on the LP that is loaded. Works in place. */
  private *tighten(node: TreeNode, x: Float64Array): Generator<LaneStep, void> {
    const { lp, host } = this;
    const { lower, upper } = node;
    const { cost, offset, integer } = this.lifting.problem;
    const index = [...cost.keys()].filter((j) => cost[j] !== 0);
    const ceiling: Cut = { index, value: index.map((j) => -cost[j]), lower: offset - this.ceiling() };
    this.settle(this.ceiling());
    if (ceiling.lower > -Infinity) lp.add([ceiling]);
    // A bound that some LP point touches cannot move.
    const points = [x];
    for (const j of this.ranged) {
      for (const [sign, side] of [
        [1, lower],
        [-1, upper],
      ] as const) {
        if (points.some((point) => sign * (point[j] - side[j]) <= CLOSED_GAP * Math.abs(point[j]))) continue;
        const began = host.clock.now();
        lp.aimAt(j, sign);
        const { bound, optimum } = lp.solve();
        if (optimum) points.push(optimum.x);
        if (bound > sign * side[j]) side[j] = sign * (integer[j] ? Math.ceil(bound) : bound) + 0;
        if (node.depth > 0) this.tighteningCredit -= host.clock.now() - began;
        if (lower[j] > upper[j] || bound === Infinity) return;
        yield 'worked';
      }
    }
  }

  private split(node: TreeNode, { bound, optimum }: LpAnswer): void {
    const { branching, queue } = this;
    const warm = optimum ? this.lp.warmStart() : { cuts: node.warm.cuts };
    let split = optimum ? branching.onInteger(node, optimum.x) : branching.blindly(node);
    if (optimum && !split) {
      split = branching.onOperand(node, optimum.x);
      this.host.propose(optimum.x, !split);
      if (!split && bound < this.ceiling()) split = branching.blindly(node);
    }
    if (!split) return this.settle(bound);
    const { variable, below, above, distances } = split;
    const shared = { bound, warm, depth: node.depth + 1 };
    const value = optimum?.value ?? NaN;
    const children = [
      {
        ...shared,
        lower: node.lower.slice(),
        upper: node.upper.with(variable, below),
        origin: { split, child: 0, value },
      },
      { ...shared, lower: node.lower.with(variable, above), upper: node.upper, origin: { split, child: 1, value } },
    ];
    const [near, far] = distances[0] < distances[1] ? children : children.reverse();
    queue.push(far);
    const lowest = queue.peek()?.bound ?? bound;
    if (bound - lowest <= PLUNGE_SHARE * (this.ceiling() - lowest)) this.next = near;
    else queue.push(near);
  }
}
