import { type Problem, roundedPoint } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import { CheckedLp } from './checked-lp';
import { ExactRelaxation, exactSize, MAX_EXACT_SIZE } from './exact/exact-relaxation';
import { Implications } from './implications';
import {
  fractionalSplits,
  type NodeBox,
  type NodeResult,
  type SafeRelaxation,
  type Split,
  splitAt,
} from './relaxation';

/** A node's LP on HiGHS, with big-M rows as implications and a checked bound. Where the check fails it is solved exactly. */
export class CheckedRelaxation implements SafeRelaxation {
  private readonly implications: Implications;
  private readonly program: CheckedLp;
  private readonly hasIntegers: boolean;
  private exact: ExactRelaxation | undefined;

  constructor(
    highs: Highs,
    private readonly problem: Problem,
    private readonly clock: Clock,
  ) {
    this.implications = new Implications(problem);
    this.program = new CheckedLp(highs, this.implications.rest, clock);
    this.hasIntegers = problem.integer.includes(1);
  }

  *solve(box: NodeBox, implied: NodeBox): Generator<void, NodeResult> {
    const { problem, implications } = this;
    const isLeaf = !this.hasIntegers || problem.integer.every((whole, j) => !whole || box.lower[j] === box.upper[j]);
    const { bound, kind, x, hasRay, isSettled } = yield* this.program.solve(implications.boxAt(box), implied, isLeaf);
    // A ray of the implications need not be one of the rows behind them.
    const isRay = hasRay && (isLeaf || implications.rest.rows.value.length === problem.rows.value.length);
    if (!isSettled && exactSize(problem) <= MAX_EXACT_SIZE)
      return yield* (this.exact ??= new ExactRelaxation(problem, this.clock)).solve(box);
    return { bound, kind, x, hasRay: isRay, splits: x ? this.splitsAt(box, x) : [] };
  }

  dispose(): void {
    this.program.dispose();
  }

  private splitsAt(box: NodeBox, x: Float64Array): Split[] {
    const splits = new Map(fractionalSplits(this.problem, box, x).map((split) => [split.variable, split]));
    const broken: [variable: number, excess: number][] = [];
    this.implications.visitBroken(box, roundedPoint(this.problem, x), (...entry) => broken.push(entry));
    const worst = broken.reduce((most, [, excess]) => Math.max(most, excess), 0);
    for (const [j, excess] of broken) {
      const weight = excess / worst / 4;
      if (weight > (splits.get(j)?.weight ?? 0)) splits.set(j, splitAt(box, j, x[j], weight));
    }
    return [...splits.values()];
  }
}
