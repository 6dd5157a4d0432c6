// The dual and the primal simplex method with bounds, in exact arithmetic. Bland's rule takes over when one stalls.
import { magnitude } from '@nint/numerics';
import { IntegerTableau, roughQuotient, signOf } from './integer-tableau';
import type { Bound, WholeProgram } from './whole-program';

export type ExactStatus = 'optimal' | 'infeasible' | 'unbounded';

/** Pivots in a row that leave the objective where it was, before the least index decides. */
const STALL_LIMIT = 20;

/** Keeps its basis from one solve to the next. It pauses after each pivot. */
export class RationalSimplex {
  readonly tableau: IntegerTableau;
  /** The objective's row. */
  readonly objective: number;

  constructor(
    private readonly program: WholeProgram,
    cost: readonly bigint[],
  ) {
    const rows = [...program.rows, cost].map((row) => [...row, 0n]);
    const activities = program.rows.map((_, i) => cost.length + i);
    this.tableau = new IntegerTableau(rows, activities, [...cost.keys()]);
    this.objective = activities.length;
  }

  /** Solves on the program's present bounds. An unbounded solve ends at a feasible point. */
  *solve(): Generator<void, ExactStatus> {
    const { tableau, objective } = this;
    const { lower, upper } = this.program;
    let isDualFeasible = true;
    tableau.nonbasic.forEach((v, k) => {
      const rate = signOf(tableau.rows[objective][k]);
      const prefersUpper = rate < 0 || (rate === 0 && tableau.resting[k] === upper[v]);
      const wanted = prefersUpper ? upper[v] : lower[v];
      if (wanted === null && rate !== 0) isDualFeasible = false;
      tableau.moveTo(k, wanted ?? lower[v] ?? upper[v] ?? 0n);
    });
    if (isDualFeasible) return (yield* this.dual(objective)) ? 'optimal' : 'infeasible';

    // Any costs that suit the present basis lead the dual method to a feasible point.
    const rates = tableau.nonbasic.map((_, k) => Number(this.canMove(k, 1)) - Number(this.canMove(k, -1)));
    const auxiliary = tableau.pushObjective(rates);
    try {
      if (!(yield* this.dual(auxiliary))) return 'infeasible';
    } finally {
      tableau.popObjective();
    }
    return yield* this.primal();
  }

  /** The column that moves a row's variable in a direction at the least rise of an objective, or −1. */
  cheapestColumn(row: number, direction: number, objective: number): number {
    const { rows, nonbasic, width } = this.tableau;
    const [line, rates] = [rows[row], rows[objective]];
    let chosen = -1;
    for (let k = 0; k < width; k++) {
      if (line[k] === 0n || !this.canMove(k, direction * signOf(line[k]))) continue;
      const order = chosen < 0 ? -1n : magnitude(rates[k] * line[chosen]) - magnitude(rates[chosen] * line[k]);
      if (order < 0n || (order === 0n && nonbasic[k] < nonbasic[chosen])) chosen = k;
    }
    this.tableau.operations += 20 * width;
    return chosen;
  }

  private boundToward(variable: number, direction: number): Bound {
    return (direction > 0 ? this.program.upper : this.program.lower)[variable];
  }

  private canMove(column: number, direction: number): boolean {
    return this.tableau.resting[column] !== this.boundToward(this.tableau.nonbasic[column], direction);
  }

  /** Says whether there is a feasible point. If not, a row of the tableau is Farkas's proof. */
  private *dual(objective: number): Generator<void, boolean> {
    const { tableau } = this;
    for (let stalls = 0; ; yield) {
      const broken = this.brokenRow(stalls > STALL_LIMIT);
      if (!broken) return true;
      const column = this.cheapestColumn(broken.row, broken.direction, objective);
      if (column < 0) return false;
      stalls = tableau.rows[objective][column] === 0n ? stalls + 1 : 0;
      tableau.pivot(broken.row, column, broken.bound);
    }
  }

  private brokenRow(byIndex: boolean): { row: number; direction: number; bound: bigint } | null {
    const { tableau } = this;
    let [chosen, greatest]: [ReturnType<typeof this.brokenRow>, number] = [null, -Infinity];
    for (let row = 0; row < tableau.basic.length; row++) {
      for (let direction = -1; direction <= 1; direction += 2) {
        const bound = this.boundToward(tableau.basic[row], -direction);
        const excess = bound === null ? 0n : tableau.excess(row, bound);
        if (bound === null || signOf(excess) !== -direction) continue;
        const score = byIndex ? -tableau.basic[row] : this.distance(row, excess);
        if (!chosen || score > greatest) [chosen, greatest] = [{ row, direction, bound }, score];
      }
    }
    tableau.operations += 60 * tableau.basic.length;
    return chosen;
  }

  /** A row's excess over its largest entry, which does not depend on the row's scale. */
  private distance(row: number, excess: bigint): number {
    const { rows, width } = this.tableau;
    let largest = 0n;
    for (let k = 0; k < width; k++) if (magnitude(rows[row][k]) > largest) largest = magnitude(rows[row][k]);
    return roughQuotient(magnitude(excess), largest);
  }

  private *primal(): Generator<void, ExactStatus> {
    const { tableau } = this;
    const rates = tableau.rows[this.objective];
    for (let stalls = 0; ; yield) {
      let column = -1;
      for (let k = 0; k < tableau.width; k++) {
        if (rates[k] === 0n || !this.canMove(k, -signOf(rates[k]))) continue;
        const isBetter = (): boolean =>
          stalls > STALL_LIMIT
            ? tableau.nonbasic[k] < tableau.nonbasic[column]
            : magnitude(rates[k]) > magnitude(rates[column]);
        if (column < 0 || isBetter()) column = k;
      }
      if (column < 0) return 'optimal';
      const block = this.firstBlock(column, -signOf(rates[column]));
      if (!block) return 'unbounded';
      stalls = block.room === 0n ? stalls + 1 : 0;
      if (block.row < 0) tableau.moveTo(column, block.bound);
      else tableau.pivot(block.row, column, block.bound);
    }
  }

  /** The bound that first stops a column, after a step of room/rate. Row −1 is the column's own. */
  private firstBlock(
    column: number,
    direction: number,
  ): { row: number; bound: bigint; room: bigint; rate: bigint } | null {
    const { tableau } = this;
    const own = this.boundToward(tableau.nonbasic[column], direction);
    let first = own === null ? null : { row: -1, bound: own, room: magnitude(own - tableau.resting[column]), rate: 1n };
    for (let row = 0; row < tableau.basic.length; row++) {
      const entry = tableau.rows[row][column];
      const bound = entry === 0n ? null : this.boundToward(tableau.basic[row], direction * signOf(entry));
      if (bound === null) continue;
      const [room, rate] = [magnitude(tableau.excess(row, bound)), magnitude(entry)];
      const order = first ? room * first.rate - first.room * rate : -1n;
      const winsTie = first !== null && first.row >= 0 && tableau.basic[row] < tableau.basic[first.row];
      if (order < 0n || (order === 0n && winsTie)) first = { row, bound, room, rate };
    }
    return first;
  }
}
