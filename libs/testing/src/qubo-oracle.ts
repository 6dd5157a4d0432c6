// Brute force on a saved QUBO. It knows only the file's fields, and none of the code that wrote them.
import { type WholeModel, wholeOptima } from './whole-model';

export interface SavedQubo {
  readonly variables: readonly string[];
  readonly linear: readonly number[];
  readonly quadratic: readonly (readonly [number, number, number])[];
  readonly offset: number;
  readonly decoding: readonly { constant: number; terms: readonly (readonly [number, number])[] }[];
}

/** Exact values are whole numbers of this many decimal places. */
const PLACES = 60;
/** Floating point only sifts: whatever is within this share of the coefficients' sum is then compared exactly. */
const SIEVE = 1e-9;

/** The decimal that JSON writes for a number. */
function exactly(value: number): bigint {
  const [, whole, decimals = '', exponent = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(JSON.stringify(value)) ?? [];
  return BigInt(whole + decimals) * 10n ** BigInt(PLACES + Number(exponent) - decimals.length);
}

/** The energy of every point, by the point's number, in which bit j is variable j. It walks a Gray code. */
export function energiesOf({ linear, quadratic, offset }: Omit<SavedQubo, 'decoding'>): Float64Array {
  const size = linear.length;
  const [fields, matrix, energies] = [
    Float64Array.from(linear),
    new Float64Array(size * size),
    new Float64Array(2 ** size),
  ];
  for (const [a, b, c] of quadratic) matrix[a * size + b] = matrix[b * size + a] = c;
  let energy = (energies[0] = offset);
  for (let step = 1, point = 0; step < energies.length; step++) {
    const j = 31 - Math.clz32(step & -step);
    const sign = ((point ^= 1 << j) >> j) & 1 ? 1 : -1;
    energies[point] = energy += sign * fields[j];
    for (let k = 0; k < size; k++) fields[k] += sign * matrix[j * size + k];
  }
  return energies;
}

/** The exact minimum, and each minimiser as the model's values. */
export function minimisersOf(qubo: SavedQubo): { value: bigint; points: string[] } {
  const { linear, quadratic, offset, decoding } = qubo;
  const terms = [...linear.map((c, j) => [j, j, c]), ...quadratic].map(([a, b, c]) => ({
    mask: (1 << a) | (1 << b),
    c,
    exact: exactly(c),
  }));
  const energies = energiesOf(qubo);
  const sieve =
    energies.reduce((a, b) => Math.min(a, b)) +
    SIEVE * terms.reduce((sum, { c }) => sum + Math.abs(c), Math.abs(offset));
  let [value, points]: [bigint | null, Set<string>] = [null, new Set()];
  for (let point = 0; point < energies.length; point++) {
    if (energies[point] > sieve) continue;
    const energy = terms.reduce(
      (sum, { mask, exact }) => ((point & mask) === mask ? sum + exact : sum),
      exactly(offset),
    );
    if (value === null || energy < value) [value, points] = [energy, new Set()];
    if (energy > value) continue;
    points.add(
      decoding.map((form) => form.terms.reduce((sum, [j, c]) => sum + c * ((point >> j) & 1), form.constant)).join(),
    );
  }
  return { value: value ?? 0n, points: [...points].sort() };
}

export const asNumber = (value: bigint): number => Number(`${value}e-${PLACES}`);

/** How a QUBO fails to have exactly a model's optimal solutions, at the same value; null if it has. */
export function quboFault(model: WholeModel, qubo: SavedQubo): string | null {
  const [expected, found] = [wholeOptima(model), minimisersOf(qubo)];
  const missing = model.ranges.findIndex(
    ([lower, upper], j) => lower >= 0 && upper <= 1 && !qubo.variables.includes(`x${j}`),
  );
  if (missing >= 0) return `the binary x${missing} is not there under its name`;
  if (found.value * BigInt(model.objective.scale) !== exactly(expected.value))
    return `the minimum is ${asNumber(found.value)}, and the optimum ${expected.value / model.objective.scale}`;
  const [optima, minimisers] = [expected.points.sort().join(' '), found.points.join(' ')];
  return optima === minimisers ? null : `the minimisers are ${minimisers}, and the optima ${optima}`;
}
