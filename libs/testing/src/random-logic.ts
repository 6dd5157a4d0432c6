import {
  type Indicator,
  isBinary,
  logicOrNone,
  type OrderedSet,
  type Problem,
  type SemiVariable,
  variablesWhere,
} from '@nint/model';
import type { Random } from '@nint/numerics';

function shuffled(random: Random, items: Iterable<number>): number[] {
  return Array.from(items, (item) => [random.below(1e9), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** Makes some variables semi-continuous or semi-integer, puts some in sets, and gives some rows an indicator. */
export function withRandomLogic(random: Random, problem: Problem): Problem {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  const binaries = [...variablesWhere(problem, (j) => isBinary(problem, j))];
  const semis = [...variablesWhere(problem, (j) => !binaries.includes(j) && random.below(3) === 0)].map(
    (variable): SemiVariable => {
      const rises = upper[variable] > 0;
      const far = Math.max(1, rises ? upper[variable] : -lower[variable]);
      const near = Math.min(far, (1 + random.below(4)) / 2);
      [lower[variable], upper[variable]] = rises ? [0, far] : [-far, 0];
      return rises ? { variable, lower: near, upper: far } : { variable, lower: -far, upper: -near };
    },
  );
  const sets = Array.from({ length: random.below(3) }, (_, s): OrderedSet => {
    const variables = shuffled(random, lower.keys()).slice(0, 2 + random.below(3));
    return { name: `set${s}`, type: random.below(2) ? 1 : 2, variables, weights: variables.map((_, k) => 1.5 * k - 1) };
  });
  const indicators = [...rowLower.keys()].flatMap((row): Indicator[] => {
    if (binaries.length === 0 || random.below(2) === 0) return [];
    const sides = { lower: rowLower[row], upper: rowUpper[row] };
    [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
    return [{ row, variable: random.pick(binaries), value: random.below(2) ? 1 : 0, ...sides }];
  });
  const logic = logicOrNone({ semis, sets, indicators });
  return { ...problem, lower, upper, rowLower, rowUpper, ...(logic && { logic }) };
}
