// Small models with decimal coefficients, kept as whole numbers so that brute force on them is exact.
import type { Random } from '@nint/numerics';

/** Every number here is to be divided by `scale`, a power of ten. A term with one variable is linear. */
export interface WholeSum {
  readonly scale: number;
  readonly terms: readonly (readonly [coefficient: number, first: number, second?: number])[];
  readonly constant: number;
}

export interface WholeModel {
  readonly ranges: readonly (readonly [lower: number, upper: number])[];
  readonly sense: 'min' | 'max';
  readonly objective: WholeSum;
  readonly rows: readonly (WholeSum & { readonly lower: number; readonly upper: number })[];
}

export function sumAt({ terms, constant }: WholeSum, x: readonly number[]): number {
  return terms.reduce((sum, [c, a, b]) => sum + c * x[a] * (b === undefined ? 1 : x[b]), constant);
}

/** A model that a hidden point satisfies. With `digits`, some of its sums have that many decimals. */
export function randomWholeModel(random: Random, digits = 0): WholeModel {
  const whole = (least: number, most: number): number => least + random.below(most - least + 1);
  const binaries = whole(2, digits > 0 ? 6 : random.pick([6, 10, 16]));
  const ranges = Array.from({ length: binaries + random.pick([0, 0, 1, 2]) }, (_, j): [number, number] => {
    const lower = j < binaries ? Number(random.below(30) === 0) : whole(-4, 2);
    return j < binaries ? [lower, random.below(30) === 0 ? lower : 1] : [lower, lower + whole(0, 7)];
  });
  const hidden = ranges.map(([lower, upper]) => whole(lower, upper));
  const some = (count: number, among = ranges.length): number[] =>
    [...random.shuffle(Int32Array.from({ length: among }, (_, j) => j))].slice(0, count);
  const sum = (terms: WholeSum['terms'], scale = 1): WholeSum => ({ terms, scale, constant: 0 });
  const randomSum = (count: number, products: number, signs = [1, -1]): WholeSum => {
    const scale = digits > 0 && random.below(2) === 0 ? 10 ** digits : random.pick([1, 1, 1, 10, 100]);
    const size = (): number => random.pick(signs) * whole(1, scale > 100 ? scale : random.pick([3, 9, 9, 40]));
    const pair = (): [number, number, number] => [size(), random.below(ranges.length), random.below(ranges.length)];
    return sum(
      [...some(count).map((j): [number, number] => [size(), j]), ...Array.from({ length: products }, pair)],
      scale,
    );
  };
  const around = (
    body: WholeSum,
    kind = random.pick(['=', '<', '<', '>', '>', 'range']),
  ): WholeModel['rows'][number] => {
    const step = Math.abs(random.pick(body.terms)[0]);
    const room = (): number => (kind === '=' ? 0 : random.pick([0, step, whole(0, 2 * step)]));
    const value = sumAt(body, hidden);
    return {
      ...body,
      lower: kind === '<' ? -Infinity : value - room(),
      upper: kind === '>' ? Infinity : value + room(),
    };
  };
  const atMost = (body: WholeSum, upper: number): WholeModel['rows'] =>
    sumAt(body, hidden) <= upper ? [{ ...body, lower: -Infinity, upper }] : [];
  const counting = (signs: number[]): WholeSum => sum(some(whole(2, 5), binaries).map((j) => [random.pick(signs), j]));

  const families: (() => WholeModel['rows'])[] = [
    () => [around(randomSum(whole(1, 5), 0))],
    () => [around(randomSum(whole(2, 6), 0, [1]), '<')],
    () => [around(randomSum(whole(0, 3), whole(1, 2)))],
    () => [around(counting([1]))],
    () => [around(counting([1, -1]))],
    () => [0, 1, 2].flatMap(() => atMost(counting([1]), 1)),
    () => [0, 1].flatMap(() => atMost(counting([-1]), -1)),
    () => atMost(sum([0, 1].map(() => [whole(1, 3), random.below(binaries), random.below(binaries)])), 0),
    () => {
      const chain = some(whole(2, 5), binaries).sort((a, b) => hidden[a] - hidden[b]);
      return chain.slice(1).flatMap((j, k) =>
        atMost(
          sum([
            [1, chain[k]],
            [-1, j],
          ]),
          0,
        ),
      );
    },
  ];
  const objective = {
    ...randomSum(whole(ranges.length - 2, ranges.length), random.pick([0, 0, 2, 8])),
    constant: whole(-9, 9),
  };
  const rows = Array.from({ length: whole(1, 4) }, () => random.pick(families)()).flat();
  return { ranges, sense: random.pick(['min', 'max'] as const), objective, rows };
}

/** The model as a JSON model holds it, with variables named x0, x1, …. */
export function wholeModelAsJson({ ranges, sense, objective, rows }: WholeModel): object {
  const termsOf = ({ terms, scale, constant }: WholeSum): object => {
    const products = new Map<string, [string, string, number]>();
    for (const [c, a, b] of terms) {
      if (b === undefined) continue;
      const [first, second] = [`x${Math.min(a, b)}`, `x${Math.max(a, b)}`];
      products.set(first + second, [first, second, c + (products.get(first + second)?.[2] ?? 0)]);
    }
    return {
      linear: Object.fromEntries(terms.filter(({ length }) => length === 2).map(([c, j]) => [`x${j}`, c / scale])),
      quadratic: Array.from(products.values(), ([a, b, c]) => [a, b, c / scale]),
      constant: constant / scale,
    };
  };
  return {
    variables: ranges.map(([lower, upper], j) => ({ name: `x${j}`, type: 'integer', lower, upper })),
    objective: { sense, ...termsOf(objective) },
    constraints: rows.map((row) => ({ ...termsOf(row), lower: row.lower / row.scale, upper: row.upper / row.scale })),
  };
}

/** The least value of the minimised objective, still to be divided by its scale, and every point that has it. */
export function wholeOptima({ ranges, sense, objective, rows }: WholeModel): { value: number; points: string[] } {
  const best = { value: Infinity, points: [] as string[] };
  const x = ranges.map(() => 0);
  const lastOf = ({ terms }: WholeSum): number => Math.max(...terms.flatMap(([, a, b = 0]) => [a, b]));
  const rowsEndingAt = ranges.map((_, j) => rows.filter((row) => lastOf(row) === j));
  const visit = (j: number): void => {
    if (j === x.length) {
      const value = (sense === 'max' ? -1 : 1) * sumAt(objective, x) + 0;
      if (value < best.value) [best.value, best.points] = [value, []];
      if (value === best.value) best.points.push(x.join());
      return;
    }
    for (x[j] = ranges[j][0]; x[j] <= ranges[j][1]; x[j]++) {
      if (rowsEndingAt[j].every((row) => sumAt(row, x) >= row.lower && sumAt(row, x) <= row.upper)) visit(j + 1);
    }
  };
  visit(0);
  return best;
}
