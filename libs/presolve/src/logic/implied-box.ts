// The bounds from which the big Ms are taken. Each holds for every solution, or for every one within a cutoff.
import {
  builderWithRows,
  copyTerms,
  indexProblem,
  type Indicator,
  isLinear,
  isLinearRow,
  type Logic,
  OBJECTIVE,
  type Problem,
  toleranceAt,
} from '@nint/model';
import { type Box, propagatedBox, withWholeBounds } from '../tighten-bounds';

/** Each round carries what the conditions imply through the rows once more. */
const ROUNDS = 3;

type Ranges = Map<number, [lower: number, upper: number]>;

function withCutoff(problem: Problem, cutoff: number): Problem {
  if (cutoff === Infinity || !isLinear(problem)) return problem;
  const builder = builderWithRows(problem, problem.rowLower.keys());
  copyTerms(problem, OBJECTIVE, builder, builder.addRow(-Infinity, cutoff - problem.offset + toleranceAt(cutoff)));
  return builder.build();
}

/** From sign·a·x ≤ limit: each term is at most the limit less the least value of the others. */
function narrowBySide({ rows }: Problem, row: number, sign: number, limit: number, box: Box, ranges: Ranges): void {
  if (limit === Infinity) return;
  const leastOf = (k: number): number =>
    sign * rows.value[k] * (sign * rows.value[k] > 0 ? box.lower : box.upper)[rows.index[k]];
  let [least, unbounded] = [0, 0];
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    if (leastOf(k) === -Infinity) unbounded++;
    else least += leastOf(k);
  }
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const [j, a, isUnbounded] = [rows.index[k], sign * rows.value[k], leastOf(k) === -Infinity];
    if (unbounded > Number(isUnbounded)) continue;
    const bound = (limit - least + (isUnbounded ? 0 : leastOf(k))) / a;
    const [lower, upper] = ranges.get(j) ?? [-Infinity, Infinity];
    ranges.set(j, a > 0 ? [lower, Math.min(upper, bound)] : [Math.max(lower, bound), upper]);
  }
}

/** Gives a bound to a variable that has none, where both values of a binary switch on rows that bound it. */
function boundByCases(problem: Problem, indicators: readonly Indicator[], box: Box): boolean {
  const cases = new Map<number, [Ranges, Ranges]>();
  for (const { row, variable, value, lower, upper } of indicators) {
    if (!isLinearRow(problem, row)) continue;
    const both = cases.get(variable) ?? [new Map(), new Map()];
    cases.set(variable, both);
    narrowBySide(problem, row, 1, upper, box, both[value]);
    narrowBySide(problem, row, -1, -lower, box, both[value]);
  }
  let hasChanged = false;
  for (const [off, on] of cases.values()) {
    for (const [j, [offLower, offUpper]] of off) {
      const [onLower, onUpper] = on.get(j) ?? [-Infinity, Infinity];
      const [lower, upper] = [Math.min(offLower, onLower), Math.max(offUpper, onUpper)];
      // The margin keeps rounding from crossing the bounds.
      const [below, above] = [lower - toleranceAt(lower), upper + toleranceAt(upper)];
      hasChanged ||=
        (box.lower[j] === -Infinity && below > -Infinity) || (box.upper[j] === Infinity && above < Infinity);
      if (box.lower[j] === -Infinity) box.lower[j] = below;
      if (box.upper[j] === Infinity) box.upper[j] = above;
    }
  }
  return hasChanged;
}

/** Null where the rows contradict each other. */
export function impliedBox(problem: Problem, logic: Logic, cutoff: number): Box | null {
  const base = indexProblem(withCutoff(problem, cutoff));
  const [rowLower, rowUpper] = [base.rowLower.slice(), base.rowUpper.slice()];
  /** Switches on the rows whose binary the box has fixed, and says whether any was new. */
  const switchOn = ({ lower, upper }: Box): boolean => {
    const isOff = (row: number): boolean => rowLower[row] === -Infinity && rowUpper[row] === Infinity;
    const forced = logic.indicators.filter(
      ({ row, variable: j, value }) => lower[j] === value && upper[j] === value && isOff(row),
    );
    for (const on of forced) [rowLower[on.row], rowUpper[on.row]] = [on.lower, on.upper];
    return forced.length > 0;
  };
  let box: Box | null = problem;
  switchOn(box);
  for (let round = 1; box; round++) {
    const whole: Problem | null = withWholeBounds({ ...base, lower: box.lower, upper: box.upper, rowLower, rowUpper });
    box = whole && propagatedBox({ ...base, ...whole });
    if (!box || round === ROUNDS) break;
    const changes = [switchOn(box), boundByCases(problem, logic.indicators, box)];
    if (!changes.includes(true)) break;
  }
  return box;
}
