import { addLine, type IndexedProblem, lineLength, objectiveGradient, objectiveValue } from '@nint/model';
import { type ChoiceTable, denseCouplings, type Incumbent } from '@nint/numerics';

/** A point that satisfies a permutation table, with the cost of any exchange of two groups' slots in constant time. */
export class Assignment {
  readonly x: Float64Array;
  readonly size: number;
  readonly slotOf: Int32Array;
  objective = 0;
  /** Entries visited since the caller last cleared it. */
  operations = 0;
  private readonly cells: Int32Array;
  private readonly dense: Float64Array;
  private readonly gradient: Float64Array;
  /** For two groups, the part of their exchange's cost that the gradient lacks; ∞ where a cell is missing. */
  private readonly secondOrder: Float64Array;

  constructor(
    private readonly problem: IndexedProblem,
    { groups, cells }: ChoiceTable,
  ) {
    [this.size, this.cells] = [groups, cells];
    this.x = new Float64Array(problem.variableCount);
    this.gradient = new Float64Array(problem.variableCount);
    this.slotOf = new Int32Array(groups);
    this.secondOrder = new Float64Array(groups * groups);
    this.dense = denseCouplings(problem);
  }

  /** Moves to a feasible point. This also clears the rounding error that exchanges gather. */
  reset(x: Float64Array): void {
    const { problem, size } = this;
    this.x.set(x);
    this.cells.forEach((j, cell) => j >= 0 && x[j] === 1 && (this.slotOf[Math.floor(cell / size)] = cell % size));
    objectiveGradient(problem, x, this.gradient);
    this.objective = objectiveValue(problem, x);
    for (let group = 0; group < size; group++) this.updateSecondOrder(group);
    this.operations += 4 * problem.products.value.length;
  }

  /** Goes back to a point that it has been at since the last reset. */
  returnTo({ x, objective }: Incumbent): void {
    const { size, cells, slotOf } = this;
    for (let group = 0; group < size; group++) {
      if (x[cells[group * size + slotOf[group]]] === 1) continue;
      this.reseat(
        group,
        cells.subarray(group * size).findIndex((j) => j >= 0 && x[j] === 1),
      );
    }
    for (let group = 0; group < size; group++) this.updateSecondOrder(group);
    this.objective = objective;
  }

  /** What an exchange adds to the objective; ∞ if it is not allowed. */
  change(a: number, b: number): number {
    const { size, cells, slotOf, gradient } = this;
    const rest = this.secondOrder[a * size + b];
    if (rest === Infinity) return rest;
    const ofA = a * size;
    const ofB = b * size;
    const gained = gradient[cells[ofA + slotOf[b]]] + gradient[cells[ofB + slotOf[a]]];
    return rest + gained - gradient[cells[ofA + slotOf[a]]] - gradient[cells[ofB + slotOf[b]]];
  }

  exchange(a: number, b: number): void {
    const [first, second] = [this.slotOf[a], this.slotOf[b]];
    this.objective += this.change(a, b);
    this.reseat(a, second);
    this.reseat(b, first);
    this.updateSecondOrder(a);
    this.updateSecondOrder(b);
  }

  private reseat(group: number, slot: number): void {
    this.step(this.cells[group * this.size + this.slotOf[group]], -1);
    this.step(this.cells[group * this.size + slot], 1);
    this.slotOf[group] = slot;
  }

  private step(j: number, step: number): void {
    const { couplings, squares } = this.problem;
    this.x[j] += step;
    this.gradient[j] += 2 * step * squares[j];
    addLine(couplings, j, step, this.gradient);
    this.operations += lineLength(couplings, j);
  }

  private updateSecondOrder(a: number): void {
    const { size, cells, slotOf, dense, secondOrder } = this;
    const { squares, variableCount: n } = this.problem;
    const oldA = cells[a * size + slotOf[a]];
    for (let b = 0; b < size; b++) {
      const oldB = cells[b * size + slotOf[b]];
      const newA = cells[a * size + slotOf[b]];
      const newB = cells[b * size + slotOf[a]];
      let sum = Infinity;
      if (a !== b && newA >= 0 && newB >= 0) {
        sum = squares[oldA] + squares[oldB] + squares[newA] + squares[newB];
        sum += dense[oldA * n + oldB] + dense[newA * n + newB];
        sum -= dense[oldA * n + newA] + dense[oldA * n + newB] + dense[oldB * n + newA] + dense[oldB * n + newB];
      }
      secondOrder[a * size + b] = secondOrder[b * size + a] = sum;
    }
    this.operations += 12 * size;
  }
}
