import { isBinary, lineLength } from '@nint/model';
import type { SearchPoint } from '../moves/search-point';

/**
 * Moves a point under row weights, and keeps for each binary what its flip would take off Σ weight·violation.
 * Other variables, and binaries in quadratic rows, are evaluated when asked for.
 */
export class WeightedGains {
  readonly weight: Float64Array;
  /** The flip of each binary whose gain is kept, ±1; else 0. */
  readonly flip: Int8Array;
  readonly gain: Float64Array;
  /** Between these activities no flip can break the row, so its part of every gain is zero. */
  private readonly calmFrom: Float64Array;
  private readonly calmTo: Float64Array;

  constructor(private readonly point: SearchPoint) {
    const { problem } = point;
    this.weight = new Float64Array(problem.rowCount);
    this.gain = new Float64Array(problem.variableCount);
    this.flip = new Int8Array(problem.variableCount).map((_, j) =>
      Number(isBinary(problem, j) && lineLength(problem.productIncidence, j) === 0),
    );
    const { rows } = problem;
    const largestFlip = this.weight.map((_, i) => {
      const coefficients = rows.value.subarray(rows.start[i], rows.start[i + 1]);
      return coefficients.reduce(
        (most, a, k) => Math.max(most, Math.abs(a) * this.flip[rows.index[rows.start[i] + k]]),
        0,
      );
    });
    this.calmFrom = point.floor.map((side, i) => (largestFlip[i] > 0 ? side + largestFlip[i] : -Infinity));
    this.calmTo = point.ceiling.map((side, i) => (largestFlip[i] > 0 ? side - largestFlip[i] : Infinity));
  }

  /** Recomputes the point and the gains, after x or the weights were set. */
  refresh(): void {
    const { point, flip } = this;
    point.refresh();
    for (let j = 0; j < flip.length; j++) {
      if (flip[j] === 0) continue;
      flip[j] = 1 - 2 * point.x[j];
      this.gain[j] = -point.penaltyChange(j, flip[j], this.weight);
    }
  }

  gainOf(variable: number, step: number): number {
    return this.flip[variable] !== 0 ? this.gain[variable] : -this.point.penaltyChange(variable, step, this.weight);
  }

  move(variable: number, step: number): void {
    const { point, flip, gain, calmFrom, calmTo } = this;
    const { activity, jacobian } = point;
    const { start, index } = jacobian.columns;
    const ownGain = gain[variable];
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const i = index[k];
      const before = activity[i];
      const after = before + point.rowChange(k, step);
      activity[i] = after;
      point.broken.include(i, point.violation(i, after) > 0);
      if (Math.min(before, after) < calmFrom[i] || Math.max(before, after) > calmTo[i])
        this.followRow(i, before, after);
    }
    gain[variable] = -ownGain;
    flip[variable] = -flip[variable];
    point.operations += 3 * (start[variable + 1] - start[variable]) + jacobian.shift(variable, step);
    point.moveInObjective(variable, step);
  }

  addWeight(row: number, extra: number): void {
    const { point, flip, gain } = this;
    const { start, index, value } = point.jacobian.rows;
    const activity = point.activity[row];
    const violation = point.violation(row, activity);
    this.weight[row] += extra;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const j = index[k];
      gain[j] += extra * (violation - point.violation(row, activity + flip[j] * value[k]));
    }
    point.operations += 2 * (start[row + 1] - start[row]);
  }

  private followRow(row: number, before: number, after: number): void {
    const { point, flip, gain } = this;
    const { start, index, value } = point.jacobian.rows;
    const weight = this.weight[row];
    const floor = point.floor[row];
    const ceiling = point.ceiling[row];
    const rise = point.violation(row, after) - point.violation(row, before);
    const { squareUnit } = point;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const j = index[k];
      const change = flip[j] * value[k];
      const was = before + change;
      const is = after + change;
      const flippedBefore = was > ceiling ? was - ceiling : was < floor ? floor - was : 0;
      const flippedAfter = is > ceiling ? is - ceiling : is < floor ? floor - is : 0;
      const factor = squareUnit === null ? 1 : (flippedAfter + flippedBefore) / squareUnit[row];
      gain[j] += weight * (rise - factor * flippedAfter + factor * flippedBefore);
    }
    point.operations += 2 * (start[row + 1] - start[row]);
  }
}
