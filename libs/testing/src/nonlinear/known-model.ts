interface Variable {
  readonly name: string;
  readonly type?: 'integer' | 'binary';
  readonly lower?: number;
  readonly upper?: number;
}

interface Row {
  readonly expression: string;
  readonly lower?: number;
  readonly upper?: number;
}

/** A JSON model with expressions, and its optimum as found by other means than the solver. */
export interface KnownModel {
  readonly model: {
    readonly variables: readonly Variable[];
    readonly objective: { readonly sense: 'min' | 'max'; readonly expression: string };
    readonly constraints: readonly Row[];
  };
  readonly optimum: number;
}

export const real = (name: string, lower = 0, upper = Infinity): Variable => ({ name, lower, upper });
export const free = (name: string): Variable => real(name, -Infinity);
export const whole = (name: string, lower = 0, upper = Infinity): Variable => ({ name, type: 'integer', lower, upper });
export const bit = (name: string): Variable => ({ name, type: 'binary' });

export const atMost = (expression: string, upper: number): Row => ({ expression, upper });
export const atLeast = (expression: string, lower: number): Row => ({ expression, lower });
export const equal = (expression: string, side: number): Row => ({ expression, lower: side, upper: side });

export const each = <T>(count: number, item: (k: number) => T): T[] => Array.from({ length: count }, (_, k) => item(k));
export const sum = (count: number, term: (k: number) => string): string => each(count, term).join(' + ');
export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export function known(
  sense: 'min' | 'max',
  expression: string,
  variables: readonly Variable[],
  constraints: readonly Row[],
  optimum: number,
): KnownModel {
  return { model: { variables, objective: { sense, expression }, constraints }, optimum };
}

/** The global minimum of a function of one variable: a fine grid, and ever finer ones around its best point. */
export function minimumOn(
  lower: number,
  upper: number,
  f: (x: number) => number,
  firstPoints = 2000,
): { x: number; value: number } {
  let best = { x: lower, value: Infinity };
  for (let [from, to, points] = [lower, upper, firstPoints]; to - from > 1e-12 * (upper - lower); points = 10) {
    const step = (to - from) / points;
    for (let k = 0; k <= points; k++) {
      const x = k === points ? to : from + k * step;
      const value = f(x);
      if (value < best.value) best = { x, value };
    }
    if (best.value === Infinity) break;
    [from, to] = [Math.max(lower, best.x - step), Math.min(upper, best.x + step)];
  }
  return best;
}

/** The least of f over every list of whole numbers below the given counts. */
export function minimumOver(counts: readonly number[], f: (values: readonly number[]) => number): number {
  const values = counts.map(() => 0);
  for (let least = Infinity; ;) {
    least = Math.min(least, f(values));
    let k = 0;
    while (k < counts.length && ++values[k] === counts[k]) values[k++] = 0;
    if (k === counts.length) return least;
  }
}

/** Dynamic programming: the least Σ cost(k, n_k) for each whole Σ size(k)·n_k up to a budget. */
export function leastByUse(
  items: number,
  most: (k: number) => number,
  size: (k: number) => number,
  cost: (k: number, n: number) => number,
  budget: number,
): number[] {
  let least = each(budget + 1, (used): number => (used === 0 ? 0 : Infinity));
  for (let k = 0; k < items; k++) {
    const before = least;
    const costs = each(most(k) + 1, (n) => cost(k, n));
    least = before.map((_, used) => Math.min(...costs.map((c, n) => c + (before[used - n * size(k)] ?? Infinity))));
  }
  return least;
}
