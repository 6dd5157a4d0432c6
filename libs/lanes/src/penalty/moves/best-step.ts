import { LEAST_SLOPE, type SearchPoint } from './search-point';

/** Each trial costs a pass over the column, so a long column gets only this many. */
const TRIAL_LIMIT = 6;

/**
 * The jump of an integer or continuous variable, in the direction of `wanted`, to its best value. The weighted
 * violation is piecewise linear along the way, so its minimum is where some row just begins or ceases to hold.
 */
export function bestStep(point: SearchPoint, variable: number, wanted: number, weight: Float64Array): number {
  const { start, index, value } = point.jacobian.columns;
  const { rowLower, rowUpper, integer } = point.problem;
  let best = point.allowedStep(variable, wanted);
  if (best === 0 || start[variable + 1] - start[variable] === 1) return best;
  let leastChange = point.penaltyChange(variable, best, weight);
  for (let k = start[variable], trials = 0; k < start[variable + 1] && trials < TRIAL_LIMIT; k++) {
    if (Math.abs(value[k]) < LEAST_SLOPE) continue;
    const i = index[k];
    const isBroken = point.broken.has(i);
    const farSide = value[k] * wanted > 0 ? rowUpper[i] : rowLower[i];
    let breakpoint = (isBroken ? point.shortfall(i) : farSide - point.activity[i]) / value[k];
    if (integer[variable] && !isBroken) breakpoint = Math.trunc(breakpoint * (1 + 1e-9));
    if (!(breakpoint / wanted > 1e-6) || !Number.isFinite(breakpoint)) continue;
    const step = point.allowedStep(variable, breakpoint);
    if (step === best) continue;
    trials++;
    const change = point.penaltyChange(variable, step, weight);
    if (change < leastChange) {
      leastChange = change;
      best = step;
    }
  }
  return best;
}
