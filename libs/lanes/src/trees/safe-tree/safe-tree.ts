// Branch-and-bound in which a node is dropped only on a certificate (Neumaier and Shcherbina, 2004; Cook, Koch, Steffy
// and Wolter, 2013). It branches on integers and on either-or conditions, so it needs no big M and no tolerance.
import { objectiveStep, roundedUp } from '@nint/bounds';
import {
  copyOfBox,
  narrowByConvexity,
  type NodeBox,
  type NodeResult,
  SafePropagator,
  type SafeRelaxation,
  type Split,
  splitAt,
} from '@nint/lp';
import {
  findViolations,
  isFeasible,
  objectiveRounding,
  type Problem,
  type ProofKind,
  roundedPoint,
  weakerProof,
} from '@nint/model';
import { Heap, type Incumbent } from '@nint/numerics';
import type { ProofContext } from '../proof-context';
import {
  branchesOn,
  conditionsOf,
  narrowed,
  type Narrowing,
  spendsNoTolerance,
  withIndicatorRows,
} from './logic-branches';
import { Pseudocosts } from './pseudocosts';

/** A node is closed when its bound is this near to the best solution, relative: well inside the gap for `optimal`. */
const CLOSED_GAP = { exact: 1e-9, rounded: 1e-7 };
/** A bound this near to the best solution, relative, is that solution's objective but for rounding. */
const SAME_VALUE = 1e-12;
/** The tree gives up at this many open nodes, which bounds its memory. */
const MAX_OPEN_NODES = 5e5;
/** It goes back to the lowest bound after a dive of this many nodes, since an integer may have no bound. */
const LONGEST_DIVE = 200;

interface TreeNode {
  readonly parent: TreeNode | null;
  readonly narrowings: readonly Narrowing[];
  readonly bound: number;
  /** The split that made it, and which side of that it is. */
  readonly origin?: readonly [Split, number];
}

export class SafeTree {
  private readonly problem: Problem;
  private readonly propagator: SafePropagator;
  private readonly pseudocosts: Pseudocosts;
  private readonly step: number;
  private readonly open = new Heap<TreeNode>((a, b) => a.bound < b.bound);
  /** The node that is taken next, or is being solved. */
  private current: TreeNode | undefined = { parent: null, narrowings: [], bound: -Infinity };
  private diveLength = 0;
  /** The least bound of the nodes that are done with. */
  private settled = Infinity;
  private kind: ProofKind = 'exact';
  private best: { incumbent: Incumbent | null; rounding: number } = { incumbent: null, rounding: 0 };

  constructor(
    private readonly context: ProofContext,
    private readonly relaxation: SafeRelaxation,
  ) {
    const problem = (this.problem = context.problem);
    this.propagator = new SafePropagator(problem);
    this.pseudocosts = new Pseudocosts(problem.variableCount);
    this.step = objectiveStep(problem);
  }

  /** Raises the bound as it goes, and concludes if there is no solution, or a ray. It pauses after each node. */
  *search(nodeLimit = Infinity): Generator<void, void> {
    const { context, open } = this;
    for (let nodes = 0; this.current && nodes < nodeLimit && open.size < MAX_OPEN_NODES; nodes++, yield) {
      const children = yield* this.explore(this.current);
      if (children === 'unbounded') return context.conclude('unbounded', this.kind);
      const dives = children.length > 0 && ++this.diveLength < LONGEST_DIVE;
      children.slice(Number(dives)).forEach((child) => open.push(child));
      if (!dives) this.diveLength = 0;
      this.current = dives ? children[0] : open.pop();
      const bound = this.bound();
      if (bound === Infinity) return context.conclude('infeasible', this.kind);
      context.raiseBound(bound, this.kind);
    }
  }

  /** A node's bound holds for the solutions that beat the best one, which therefore caps it. */
  private bound(): number {
    const least = Math.min(this.settled, this.current?.bound ?? Infinity, this.open.peek()?.bound ?? Infinity);
    return this.reaches(least, SAME_VALUE) ? this.objective() : least;
  }

  private objective(): number {
    return this.context.incumbent()?.objective ?? Infinity;
  }

  /** Whether a bound is within a relative gap of the best solution, or within the rounding of that one's objective. */
  private reaches(bound: number, gap: number): boolean {
    const incumbent = this.context.incumbent();
    if (!incumbent) return bound === Infinity;
    if (incumbent !== this.best.incumbent)
      this.best = { incumbent, rounding: objectiveRounding(this.problem, incumbent.x) };
    return bound >= incumbent.objective - gap * Math.abs(incumbent.objective) - this.best.rounding;
  }

  private isClosed(bound: number): boolean {
    return this.reaches(bound, this.kind === 'exact' ? CLOSED_GAP.exact : CLOSED_GAP.rounded);
  }

  private settle(bound: number): TreeNode[] {
    this.settled = Math.min(this.settled, bound);
    return [];
  }

  /** The node's children, the more promising first. */
  private *explore(node: TreeNode): Generator<void, TreeNode[] | 'unbounded'> {
    const { problem, context } = this;
    if (this.isClosed(node.bound)) return this.settle(node.bound);
    const boxes = this.boxesOf(node);
    if (!boxes) return [];
    const { box, implied } = boxes;
    const result = yield* this.relaxation.solve(box, implied);
    if (result.bound > -Infinity || result.hasRay) this.kind = weakerProof(this.kind, result.kind);
    if (node.origin) this.pseudocosts.record(...node.origin, Math.max(0, result.bound - node.bound));
    const bound = Math.max(node.bound, roundedUp(result.bound, problem.offset, this.step));
    if (this.isClosed(bound)) return this.settle(bound);

    const point = result.x && result.splits.length === 0 ? roundedPoint(problem, result.x) : null;
    if (point) context.offer(point);
    if (result.hasRay && !problem.logic && problem.products.value.length === 0 && context.incumbent())
      return 'unbounded';
    if (this.isClosed(bound)) return this.settle(bound);
    const cases = result.splits.length === 0 ? this.logicCases(box, result.hasRay ? null : point) : [];
    if (cases.length > 0) return cases.map((narrowings) => ({ parent: node, narrowings, bound }));
    const isSolution = point !== null && isFeasible(problem, point) && spendsNoTolerance(problem, point);
    // The ray is rational, so some multiple of it keeps the integers whole.
    if (isSolution && result.hasRay) return 'unbounded';
    if (isSolution && result.kind === 'exact') return this.settle(bound);

    const split = result.splits.length > 0 ? this.pseudocosts.best(result.splits) : this.anySplit(box, result);
    if (!split) return this.settle(bound);
    const children = [0, 1].map((side): TreeNode => {
      const { variable, below } = split;
      const narrowing: Narrowing = side ? [variable, below + 1, Infinity] : [variable, -Infinity, below];
      return { parent: node, narrowings: [narrowing], bound, origin: [split, side] };
    });
    return split.fraction > 0.5 ? children.reverse() : children;
  }

  /** The box of a node's relaxation, and the smaller one that holds its better solutions. Null if there are none. */
  private boxesOf(node: TreeNode): { box: NodeBox; implied: NodeBox } | null {
    const { problem, propagator } = this;
    const path: Narrowing[] = [];
    for (let at: TreeNode | null = node; at; at = at.parent) path.push(...at.narrowings);
    const box = narrowed(problem, path);
    const implied = copyOfBox(withIndicatorRows(problem, box));
    const cutoff = this.objective() - this.step / 2;
    if (!node.parent) narrowByConvexity(problem, implied, cutoff);
    propagator.operations = 0;
    const isConsistent = propagator.narrow(implied, cutoff);
    this.context.clock.spend(propagator.operations + 10 * path.length);
    if (!isConsistent) return null;
    // The implied bounds of the continuous variables are long numbers, which would only slow the relaxation down.
    problem.integer.forEach((whole, j) => {
      if (whole) [box.lower[j], box.upper[j]] = [implied.lower[j], implied.upper[j]];
    });
    return { box: withIndicatorRows(problem, box), implied };
  }

  /** The cases of a condition that the point breaks; or else, and with no point, of any that the box leaves open. */
  private logicCases(box: NodeBox, point: Float64Array | null): Narrowing[][] {
    const { problem } = this;
    if (!problem.logic) return [];
    const broken = point ? findViolations(problem, point) : [];
    if (point && broken.length === 0 && spendsNoTolerance(problem, point)) return [];
    const node = { ...problem, ...box };
    const trials = [
      ...broken.map((condition) => [condition, point] as const),
      ...conditionsOf(problem).map((condition) => [condition, null] as const),
    ];
    for (const [condition, x] of trials) {
      const cases = branchesOn(node, condition, x);
      if (cases.length > 0) return cases;
    }
    return [];
  }

  /** Where the relaxation names none: an integer with a finite range, and of those a factor of a product first. */
  private anySplit(box: NodeBox, { x }: NodeResult): Split | null {
    const { integer, products } = this.problem;
    const isOpen = (j: number): boolean =>
      integer[j] === 1 && box.lower[j] < box.upper[j] && box.upper[j] - box.lower[j] < Number.MAX_SAFE_INTEGER;
    const j = products.first.find(isOpen) ?? products.second.find(isOpen) ?? integer.findIndex((_, k) => isOpen(k));
    return j < 0 ? null : splitAt(box, j, x?.[j] ?? (box.lower[j] + box.upper[j]) / 2, 1 / 4);
  }
}
