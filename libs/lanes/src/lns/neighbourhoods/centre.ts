import { type IndexedProblem, lineDot, objectiveValue } from '@nint/model';
import { type Clock, IndexSet } from '@nint/numerics';

/** A value this close to a bound stands at it. */
const AT_BOUND = 1e-7;
/** The running activities are summed afresh after this many moves, before their rounding errors matter. */
const MOVES_PER_REFRESH = 100;

/** Row i has two ways to move: 2i raises its activity, and 2i + 1 lowers it. */
export const wayOf = (row: number, change: number): number => 2 * row + (change > 0 ? 0 : 1);

/**
 * The solution around which neighbourhoods are drawn, with running sums over the linear rows. They let a neighbourhood
 * be chosen and cut out without a pass over the whole problem.
 */
export class Centre {
  /** A move replaces this array, and never changes it. */
  x: Float64Array;
  objective: number;
  readonly activity: Float64Array;
  /** By way: the variables that can move the row that way, and those of them whose move also lowers the cost. */
  readonly movers: Int32Array;
  readonly gainers: Int32Array;
  /** The decisions that are not zero. */
  readonly nonzeros: IndexSet;
  /** The variables that have a cost, and do not stand at their cheaper bound. */
  readonly costly: IndexSet;
  private moves = 0;

  constructor(
    private readonly problem: IndexedProblem,
    private readonly isDecision: Uint8Array,
    private readonly clock: Clock,
    x: Float64Array,
  ) {
    this.x = x;
    this.objective = objectiveValue(problem, x);
    this.activity = new Float64Array(problem.rowCount);
    this.movers = new Int32Array(2 * problem.rowCount);
    this.gainers = new Int32Array(2 * problem.rowCount);
    this.nonzeros = new IndexSet(problem.variableCount);
    this.costly = new IndexSet(problem.variableCount);
    for (let j = 0; j < x.length; j++) this.enter(j, x[j], 1);
  }

  canMove(variable: number, direction: number, value = this.x[variable]): boolean {
    const { lower, upper } = this.problem;
    return direction > 0 ? value < upper[variable] - AT_BOUND : value > lower[variable] + AT_BOUND;
  }

  /** How far a row's activity may move that way. */
  room(way: number): number {
    const row = way >> 1;
    return way & 1 ? this.activity[row] - this.problem.rowLower[row] : this.problem.rowUpper[row] - this.activity[row];
  }

  moveTo(x: Float64Array): void {
    const { problem, activity, x: old } = this;
    for (let j = 0; j < x.length; j++) {
      if (x[j] === old[j]) continue;
      this.enter(j, old[j], -1);
      this.enter(j, x[j], 1);
    }
    this.x = x;
    this.objective = objectiveValue(problem, x);
    this.clock.spend(3 * x.length);
    if (++this.moves % MOVES_PER_REFRESH > 0) return;
    for (let i = 0; i < problem.rowCount; i++) activity[i] = lineDot(problem.rows, i, x);
  }

  /** Adds a variable's value to the sums, or with a sign of −1 takes it out. */
  private enter(j: number, value: number, sign: number): void {
    const { columns, cost } = this.problem;
    const { activity, movers, gainers } = this;
    const rises = this.canMove(j, 1, value) ? sign : 0;
    const falls = this.canMove(j, -1, value) ? sign : 0;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const up = wayOf(columns.index[k], columns.value[k]);
      activity[up >> 1] += sign * columns.value[k] * value;
      movers[up] += rises;
      movers[up ^ 1] += falls;
      if (cost[j] < 0) gainers[up] += rises;
      else if (cost[j] > 0) gainers[up ^ 1] += falls;
    }
    this.nonzeros.include(j, value !== 0 && this.isDecision[j] === 1);
    this.costly.include(j, cost[j] !== 0 && this.canMove(j, -cost[j], value));
    this.clock.spend(4 * (columns.start[j + 1] - columns.start[j]) + 8);
  }
}
