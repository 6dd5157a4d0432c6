import type { PenalisedFunction } from './penalised-function';

/** A wider range is more likely a stand-in for infinity than the size of the variable's values. */
const WIDEST_TELLING_RANGE = 1e3;
/** Units stay within this of 1 either way, so that a weight made of their squares is a double. */
const MAX_SCALE = 1e60;

/** How far a variable typically moves from a value. */
export function strideOf(lower: number, upper: number, value: number): number {
  const range = upper - lower;
  return range <= WIDEST_TELLING_RANGE ? range || 1 : Math.min(range, Math.max(1, Math.abs(value)));
}

const usable = (size: number): number => (size > 1 / MAX_SCALE ? Math.min(size, MAX_SCALE) : 1);

/** What counts as one unit of the objective and of each row. An exponential has no such unit but near a point. */
export class LocalUnits {
  objective = 1;
  readonly row: Float64Array;
  private readonly bend: Float64Array;

  constructor(private readonly penalised: PenalisedFunction) {
    this.row = new Float64Array(penalised.problem.rowCount).fill(1);
    this.bend = new Float64Array(penalised.problem.variableCount);
  }

  measureAt(x: Float64Array): void {
    const { penalised, bend } = this;
    const { jacobian, objectiveGradient, problem } = penalised;
    if (penalised.value(x) === Infinity) return;
    penalised.differentiate(x);
    // The second derivatives give a size to a term that is flat at x.
    const sizeOf = (j: number, slope: number): number => {
      const stride = problem.integer[j] ? 1 : strideOf(problem.lower[j], problem.upper[j], x[j]);
      const size = stride * Math.sqrt(slope * slope + (bend[j] * Math.min(stride, 1)) ** 2);
      bend[j] = 0;
      return size;
    };
    this.addBends(0);
    let [logarithms, count] = [0, 0];
    for (let j = 0; j < x.length; j++) {
      const size = sizeOf(j, objectiveGradient[j]);
      if (!(size > 1 / MAX_SCALE)) continue;
      logarithms += Math.log(usable(size));
      count++;
    }
    // The geometric mean, so that a few prohibitive costs do not hide the rest.
    this.objective = count > 0 ? Math.exp(logarithms / count) : 1;
    for (let i = 0; i < problem.rowCount; i++) {
      this.addBends(i + 1);
      let squares = 0;
      for (let e = jacobian.start[i]; e < jacobian.start[i + 1]; e++) {
        squares += sizeOf(jacobian.index[e], jacobian.value[e]) ** 2;
      }
      this.row[i] = usable(Math.sqrt(squares));
    }
  }

  /** The weight at which a violation of one unit costs half a unit of the objective. */
  weightOf(row: number): number {
    return this.objective / this.row[row] ** 2;
  }

  private addBends(line: number): void {
    const { tape } = this.penalised;
    const { termStart, weight } = tape.expressions;
    for (let t = termStart[line]; t < termStart[line + 1]; t++) tape.addCurvature(t, weight[t], this.bend);
  }
}
