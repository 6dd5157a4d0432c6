// Seeded models in LP text, for the tests and benchmarks of the services.
import { Random } from '@nint/numerics';

function sumOf(names: readonly string[], coefficients: readonly number[]): string {
  return names.map((name, j) => `${coefficients[j]} ${name}`).join(' + ');
}

const namesOf = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, j) => `${prefix}${j}`);

/** Eight binary and two continuous variables under three capacities. It is solved to a proof at once. */
export function smallModel(seed: number): string {
  const random = new Random(seed);
  const [binary, continuous] = [namesOf('x', 8), namesOf('y', 2)];
  const names = [...binary, ...continuous];
  const terms = (): string =>
    sumOf(
      names,
      names.map(() => 1 + random.below(20)),
    );
  const rows = [0, 1, 2].map(() => `${terms()} <= ${40 + random.below(20)}`);
  return [
    'max',
    terms(),
    'st',
    ...rows,
    'bounds',
    ...continuous.map((y) => `${y} <= 1`),
    'binary',
    ...binary,
    'end',
    '',
  ].join('\n');
}

/** A market split with slacks: solutions come at once and keep improving, but no proof comes, so it runs to its limit. */
export function marketSplit(seed: number, variables = 60): string {
  const random = new Random(seed);
  const names = namesOf('x', variables);
  const [over, under] = [namesOf('over', 8), namesOf('under', 8)];
  const rows = over.map((_, i) => {
    const weights = names.map(() => random.below(100));
    const half = Math.floor(weights.reduce((sum, weight) => sum + weight) / 2);
    return `${sumOf(names, weights)} - ${over[i]} + ${under[i]} = ${half}`;
  });
  return ['min', [...over, ...under].join(' + '), 'st', ...rows, 'binary', ...names, 'end', ''].join('\n');
}

/** Many variables with long names, and almost nothing to solve: the optimum sets each to 1. */
export function wideModel(variables: number): string {
  const names = namesOf('a_variable_with_a_rather_long_name_', variables);
  return ['max', ...names.map((name) => `+ ${name}`), 'st', 'binary', ...names, 'end', ''].join('\n');
}
