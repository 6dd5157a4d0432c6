import {
  clamp,
  dot,
  improves,
  linearPart,
  type LinearProgram,
  lineLength,
  type LpStatus,
  nint,
  objectiveGradient,
} from '@nint/model';
import type { ReduceContext } from './context';
import { type FixAndPropagate, WHOLE } from './fix-and-propagate';

/** The nearest share of the fractional variables that are bounded between two solves. */
const SHARE_PER_SOLVE = 0.1;
/** Those after the first are bounded only if their fraction is above this. */
const SURE_FRACTION = 0.7;
/** The pull towards the guide, in units of the objective's scale. */
const GUIDE_PULL = 100;
/** A varied dive adds to each fraction up to this for each e-fold of its column's length, and up to this by chance. */
const LEANING = { perLength: 0.5, chance: 0.1 };

export interface DiveOptions {
  /** Whether to prefer, by a random amount, the variables that stand in many rows, and so settle more. */
  readonly isVaried?: boolean;
  /** The dive gives up where the linear objective can no longer get below this. */
  readonly cutoff?: number;
}

/** Repair by LP: bounds a few fractional integers, lets the LP move the rest, and repeats. It never backtracks far. */
export class Dive {
  private program: LinearProgram | null = null;

  constructor(
    private readonly context: ReduceContext,
    private readonly fixer: FixAndPropagate,
  ) {}

  /**
   * A point that holds the linear rows, or null. Its integers are whole unless the time ran out. Integers of `guide` that are whole stay where
   * the rows allow it, and those that are NaN are free.
   */
  from(guide: Float64Array, budget: number): Float64Array | null {
    const steps = this.steps(guide, budget);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  /** The same, with a pause after each LP. The fixer's bounds are narrowed meanwhile, so no other lane may share it. */
  *steps(
    guide: Float64Array,
    budget: number,
    { isVaried = false, cutoff = Infinity }: DiveOptions = {},
  ): Generator<'worked', Float64Array | null> {
    const { problem, engines, clock } = this.context;
    const { domain, integers } = this.fixer;
    let deadline = clock.now() + budget;
    const program = (this.program ??= engines.openRepeated(linearPart(problem)));
    const solve = (): LpStatus => {
      program.setBounds(domain.lower, domain.upper);
      return clock.now() < deadline ? program.solve(deadline - clock.now()) : 'stopped';
    };
    const leaning = isVaried ? this.randomLeaning() : new Float64Array(guide.length);
    const root = domain.mark();
    program.setCosts(this.costsNear(guide));
    let status = solve();
    let x: Float64Array | null = null;
    while (status === 'optimal') {
      const pausedAt = clock.now();
      yield 'worked';
      deadline += clock.now() - pausedAt;
      const point = program.point();
      x = improves(problem.offset + dot(problem.cost, point), cutoff) ? point : null;
      if (!x) break;
      const distance = (j: number): number => Math.abs(point[j] - nint(point[j]));
      const fractional = integers.filter((j) => distance(j) > WHOLE);
      if (fractional.length === 0) {
        x = point.map((value, j) =>
          clamp(problem.integer[j] ? nint(value) : value, problem.lower[j], problem.upper[j]),
        );
        break;
      }
      // Raising a variable settles more than lowering one, so the largest fractions go first.
      const rank = (j: number): number => point[j] - Math.floor(point[j]) + leaning[j];
      fractional.sort((a, b) => rank(b) - rank(a));
      const [first] = fractional;
      const mark = domain.mark();
      const raise = (j: number): boolean => this.fixer.tryNarrow(j, Math.ceil(point[j]), domain.upper[j]);
      const companions = fractional
        .subarray(1, SHARE_PER_SOLVE * fractional.length)
        .filter((j) => point[j] > Math.floor(point[j]) + SURE_FRACTION);
      const isRaised = raise(first);
      if (isRaised) companions.forEach(raise);
      status = isRaised ? solve() : 'infeasible';
      if (status !== 'infeasible') continue;
      domain.undoTo(mark);
      if (this.fixer.tryNarrow(first, domain.lower[first], Math.floor(point[first]))) status = solve();
    }
    this.fixer.undoTo(root);
    return status === 'infeasible' ? null : x;
  }

  dispose(): void {
    this.program?.dispose();
  }

  private randomLeaning(): Float64Array {
    const { problem, random } = this.context;
    const perLength = LEANING.perLength * random.between(0.5, 1);
    return problem.cost.map(
      (_, j) => perLength * Math.log1p(lineLength(problem.columns, j)) + LEANING.chance * random.next(),
    );
  }

  /** The objective's slope, and a far stronger pull on each integer that the guide has at a bound. */
  private costsNear(guide: Float64Array): Float64Array {
    const { problem, scaling } = this.context;
    const cost = new Float64Array(guide.length);
    objectiveGradient(
      problem,
      guide.map((value) => value || 0),
      cost,
    );
    return cost.map((slope, j) => {
      const side = Number(guide[j] <= problem.lower[j] + WHOLE) - Number(guide[j] >= problem.upper[j] - WHOLE);
      return slope / scaling.objectiveScale + GUIDE_PULL * problem.integer[j] * side;
    });
  }
}
