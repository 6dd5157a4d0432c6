import { EnclosedSum, type ProofKind } from '@nint/model';
import { type LinearData, NEGLIGIBLE } from './safe-bound';

/** Where rows drift by rounding, the fall must be this share of its own terms: far more than the drift could explain. */
const CLEAR_FALL = 1e-7;

/**
 * How far a direction is proved to keep every linear row and bound while cost·x falls; null if it is not. It is
 * `floating-point` where some row is kept only to within rounding.
 */
export function rayProof(data: LinearData, direction: Float64Array): ProofKind | null {
  const { rows, cost, lower, upper, rowLower, rowUpper } = data;
  const ray = direction.map((rate, j) => (Number.isFinite(rate > 0 ? upper[j] : lower[j]) ? 0 : rate));
  const sum = new EnclosedSum();
  let size = 0;
  const add = (j: number, coefficient: number): void => {
    sum.addMultiple(ray[j], coefficient);
    size += Math.abs(ray[j] * coefficient);
  };
  let kind: ProofKind = 'checked';
  for (let i = 0; i < rowLower.length; i++, sum.reset(), size = 0) {
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) add(rows.index[k], rows.value[k]);
    const drift = Math.max(rowUpper[i] < Infinity ? sum.most : 0, rowLower[i] > -Infinity ? -sum.least : 0);
    if (!(drift <= NEGLIGIBLE * size)) return null;
    if (drift > 0) kind = 'floating-point';
  }
  cost.forEach((c, j) => add(j, c));
  return sum.most < (kind === 'checked' ? 0 : -CLEAR_FALL * size) ? kind : null;
}
