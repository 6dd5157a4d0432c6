import { clamp, type Problem, roundedPoint } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import { CheckedLp } from './checked-lp';
import { ExactRelaxation, exactSize } from './exact/exact-relaxation';
import { Implications } from './implications';
import type { NodeBox, NodeResult, SafeRelaxation, Split } from './relaxation';

/** A value nearer than this to an integer is not split. */
const WHOLE = 1e-9;
/** On a larger tableau one exact solve would take minutes. */
const LARGEST_EXACT_FALLBACK = 1e5;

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
    if (!isSettled && exactSize(problem) <= LARGEST_EXACT_FALLBACK)
      return yield* (this.exact ??= new ExactRelaxation(problem, this.clock)).solve(box);
    return { bound, kind, x, hasRay: isRay, splits: x ? this.splitsAt(box, x) : [] };
  }

  dispose(): void {
    this.program.dispose();
  }

  private splitsAt(box: NodeBox, x: Float64Array): Split[] {
    const splits = new Map<number, Split>();
    const add = (variable: number, weight: number): void => {
      const below = clamp(Math.floor(x[variable]), box.lower[variable], box.upper[variable] - 1);
      if (weight <= (splits.get(variable)?.weight ?? 0)) return;
      splits.set(variable, { variable, below, fraction: x[variable] - below, weight, penalties: [0, 0] });
    };
    this.problem.integer.forEach((whole, j) => {
      const distance = whole ? Math.abs(x[j] - Math.round(x[j])) : 0;
      if (distance > WHOLE) add(j, distance * (1 - distance));
    });
    const broken: [variable: number, excess: number][] = [];
    this.implications.visitBroken(box, roundedPoint(this.problem, x), (...entry) => broken.push(entry));
    const worst = broken.reduce((most, [, excess]) => Math.max(most, excess), 0);
    for (const [j, excess] of broken) add(j, excess / worst / 4);
    return [...splits.values()];
  }
}
