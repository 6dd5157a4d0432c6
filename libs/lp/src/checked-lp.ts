import { dot, entryCount, linearPart, type LpStatus, type Problem, type ProofKind, roundedPoint } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import { fitsClosely } from './certificates/close-fit';
import { dataErrors } from './certificates/data-error';
import { rayProof } from './certificates/ray';
import {
  farkasBound,
  type LinearData,
  NO_BOUND,
  type ProvedBound,
  reducedCostsOf,
  safeBound,
  usableMultipliers,
} from './certificates/safe-bound';
import { over, scaledExactly, type ScaledProblem, unscaled } from './equilibrate';
import { finishWithin } from './finish-within';
import { HighsLp } from './highs-lp';
import { objectiveFactor } from './highs-mip';
import type { NodeBox } from './relaxation';
import { constraintFault, magnitudeRange } from './safe-range';

/** A solve gives way to other work after this long. Each pause costs it a new factorisation. */
const TURN = 0.2;
/** HiGHS's own tolerance, and the least that it takes. */
const TOLERANCE = { usual: 1e-7, tight: 1e-10 };
/** A bound this near to the engine's objective, relative, needs no further attempt. */
const CLOSE_GAP = 1e-7;
/** Costs are lowered toward a missing bound by this share of their terms, and by this many tolerances. */
const SHIFT = { share: 1e-11, tolerances: 10 };
/** Counted operations of a check, for each entry. */
const CHECK_COST = 30;

export interface CheckedSolution extends ProvedBound {
  /** The engine's optimum; or with `hasRay`, one of its feasible points. It is not verified. */
  readonly x: Float64Array | null;
  /** The multipliers behind the bound. */
  readonly duals: Float64Array | null;
  readonly hasRay: boolean;
  /** Whether the certificate confirms all that the engine said. */
  readonly isSettled: boolean;
}

interface Attempt {
  readonly costFactor: number;
  readonly tolerance: number;
  /** Whether to shift the costs, so that no reduced cost is left in doubt on a variable with one bound. */
  readonly shiftsCosts: boolean;
}

const UNSETTLED: CheckedSolution = { ...NO_BOUND, x: null, duals: null, hasRay: false, isSettled: false };

/**
 * An LP on HiGHS whose every answer is checked against its certificate. Where the check fails, it refines the
 * multipliers, tightens the tolerances, shifts the costs and scales them anew.
 */
export class CheckedLp {
  private readonly scaled: ScaledProblem;
  private readonly engine: HighsLp;
  private readonly attempts: Attempt[];
  private errors: Float64Array | undefined;

  constructor(
    highs: Highs,
    private readonly problem: Problem,
    private readonly clock: Clock,
  ) {
    const relaxed = (this.problem = { ...problem, logic: undefined, integer: new Uint8Array(problem.variableCount) });
    this.scaled = constraintFault(problem) ? scaledExactly(relaxed) : unscaled(relaxed);
    this.engine = new HighsLp(highs, this.scaled.problem, clock);
    this.engine.setOptions({
      small_matrix_value: 1e-12,
      large_matrix_value: 1e30,
      infinite_bound: 1e30,
      infinite_cost: 1e30,
    });
    const costFactor = objectiveFactor(this.scaled.problem);
    const { least, most } = magnitudeRange(this.scaled.problem.cost);
    const others = most === 0 ? [] : [least, most].map((size) => 2 ** -Math.round(Math.log2(size)));
    this.attempts = [
      { costFactor, tolerance: TOLERANCE.usual, shiftsCosts: false },
      ...[...new Set([costFactor, ...others])].flatMap((factor) =>
        [false, true].map((shiftsCosts) => ({ costFactor: factor, tolerance: TOLERANCE.tight, shiftsCosts })),
      ),
    ];
  }

  /**
   * The bound holds for the points of `box` that lie in `implied`. A thorough solve also wants a point that fits the
   * rows closely, and is not content with a `floating-point` bound while there is something left to try.
   */
  *solve(box: NodeBox, implied: NodeBox, isThorough: boolean): Generator<void, CheckedSolution> {
    const { engine, scaled, problem } = this;
    engine.setBounds(over(box.lower, scaled.unit), over(box.upper, scaled.unit));
    engine.setRowBounds(over(box.rowLower, scaled.rowUnit), over(box.rowUpper, scaled.rowUnit));
    const data = { ...problem, ...implied, rowLower: box.rowLower, rowUpper: box.rowUpper };
    let best = UNSETTLED;
    for (const attempt of this.attempts) {
      if (best.isSettled && !attempt.shiftsCosts) continue;
      const found = yield* this.attempt(attempt, data, box, best.duals);
      const hasPoint = !isThorough || !found.x || fitsClosely(problem, box, found.x);
      const wasSettled = best.isSettled;
      if (found.isSettled && hasPoint) best = wasSettled ? { ...found, x: best.x } : found;
      else if (!wasSettled && found.bound >= best.bound) best = { ...found, x: found.x ?? best.x, isSettled: false };
      if (best.isSettled && (wasSettled || !isThorough || best.kind === 'checked' || !best.duals)) break;
    }
    return best;
  }

  dispose(): void {
    this.engine.dispose();
  }

  private *attempt(
    { costFactor, tolerance, shiftsCosts }: Attempt,
    data: LinearData,
    box: NodeBox,
    lastDuals: Float64Array | null,
  ): Generator<void, CheckedSolution> {
    const { engine } = this;
    const { unit, rowUnit } = this.scaled;
    const cost = shiftsCosts ? this.shiftedCosts(data, lastDuals, tolerance / costFactor) : data.cost;
    engine.setOptions({ primal_feasibility_tolerance: tolerance, dual_feasibility_tolerance: tolerance });
    const status = yield* this.run(cost.map((c, j) => costFactor * c * unit[j]));
    this.clock.spend(CHECK_COST * entryCount(this.problem));
    if (status === 'infeasible') return this.refutation(data);
    if (status === 'unbounded') return yield* this.ray({ ...data, ...box });
    if (status !== 'optimal') return UNSETTLED;

    const x = this.point(box);
    const objective = data.offset + dot(data.cost, x);
    const rounding = Number.EPSILON * x.reduce((mass, value, j) => mass + Math.abs(value * data.cost[j]), 0);
    const judge = (duals: Float64Array): CheckedSolution => {
      const proved = safeBound(data, duals);
      const isSettled = objective - proved.bound <= CLOSE_GAP * Math.abs(objective) + 100 * rounding + 1e-13;
      return { ...proved, x, duals: usableMultipliers(data, duals), hasRay: false, isSettled };
    };
    const duals = engine.duals().map((y, i) => y / rowUnit[i] / costFactor);
    const first = judge(duals);
    if (first.isSettled) return first;
    const residual = reducedCostsOf({ rows: data.rows, cost }, duals).value;
    const correction = engine.dualCorrection(residual.map((d, j) => d * unit[j]));
    const second = correction && judge(duals.map((y, i) => y + correction[i] / rowUnit[i]));
    return second && second.bound > first.bound ? second : first;
  }

  private *run(cost: Float64Array): Generator<void, LpStatus> {
    this.engine.setCosts(cost);
    for (; ; yield) {
      const status = this.engine.solve(TURN);
      if (status !== 'stopped') return status;
    }
  }

  private point(box: NodeBox): Float64Array {
    const x = this.engine.point().map((value, j) => value * this.scaled.unit[j]);
    return roundedPoint({ ...this.problem, ...box }, x);
  }

  private shiftedCosts(data: LinearData, duals: Float64Array | null, tolerance: number): Float64Array {
    const { size } = reducedCostsOf(data, duals ?? new Float64Array(0));
    return data.cost.map((c, j) => {
      const openSide = Number(data.upper[j] === Infinity) - Number(data.lower[j] === -Infinity);
      return c - openSide * (SHIFT.share * size[j] + (SHIFT.tolerances * tolerance) / this.scaled.unit[j]);
    });
  }

  /** The rows are widened by their data errors, so that the proof does not rest on those. */
  private refutation(data: LinearData): CheckedSolution {
    const ray = this.engine.farkasRay();
    if (!ray) return UNSETTLED;
    const errors = (this.errors ??= dataErrors(this.problem));
    const rowLower = data.rowLower.map((side, i) => side - errors[i]);
    const rowUpper = data.rowUpper.map((side, i) => side + errors[i]);
    const proved = farkasBound({ ...data, rowLower, rowUpper }, over(ray, this.scaled.rowUnit));
    return { ...UNSETTLED, ...proved, isSettled: proved.bound === Infinity };
  }

  private *ray(data: LinearData): Generator<void, CheckedSolution> {
    const direction = this.engine.primalRay()?.map((rate, j) => rate * this.scaled.unit[j]);
    const kind: ProofKind | null = direction ? rayProof(data, direction) : null;
    if (!kind || (yield* this.run(new Float64Array(data.cost.length))) !== 'optimal') return UNSETTLED;
    return { ...UNSETTLED, kind, x: this.point(data), hasRay: true, isSettled: true };
  }
}

/** One checked solve of a problem's linear part, as a part of a lane. */
export function* solveChecked(highs: Highs, problem: Problem, clock: Clock): Generator<void, CheckedSolution> {
  const program = new CheckedLp(highs, linearPart(problem), clock);
  try {
    return yield* program.solve(linearPart(problem), problem, false);
  } finally {
    program.dispose();
  }
}

/** The same without a pause. Nothing is settled if the time runs out. */
export function solveCheckedWithin(highs: Highs, problem: Problem, clock: Clock, timeBudget: number): CheckedSolution {
  return finishWithin(solveChecked(highs, problem, clock), clock, timeBudget) ?? UNSETTLED;
}
