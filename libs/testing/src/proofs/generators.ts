// Families of small models on which floating-point solvers make false claims.
import { Random } from '@nint/numerics';
import type { HardModel, HardRow, HardVariable } from './hard-model';

const upTo = (count: number): number[] => [...Array(count).keys()];

/** A short decimal, as a person would write it. */
const written = (value: number, digits = 14): number => Number(value.toPrecision(digits));

class Draw {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  whole(least: number, most: number): number {
    return Math.floor(this.random.between(least, most + 1));
  }

  chance(probability: number): boolean {
    return this.random.between(0, 1) < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.whole(0, items.length - 1)];
  }

  /** One digit times a power of ten. */
  magnitude(least: number, most: number): number {
    return Number(`${this.whole(1, 9)}e${this.whole(least, most)}`);
  }

  sign(): number {
    return this.pick([-1, 1]);
  }

  /** A row that a point keeps, or now and then misses. */
  rowAround(entries: number[], point: readonly number[]): HardRow {
    const activity = entries.reduce((sum, a, j) => sum + a * point[j], 0);
    const room = (Math.abs(activity) + 1) * this.pick([0.001, 0.1, 0.5, 2, -0.05]);
    if (this.chance(0.15)) return { entries, lower: written(activity, 5), upper: written(activity, 5) };
    return this.chance(0.5)
      ? atMost(entries, written(activity + room, 5))
      : atLeast(entries, written(activity - room, 5));
  }
}

const atMost = (entries: number[], upper: number): HardRow => ({ entries, lower: -Infinity, upper });
const atLeast = (entries: number[], lower: number): HardRow => ({ entries, lower, upper: Infinity });
const binary = (cost: number): HardVariable => ({ cost, lower: 0, upper: 1, integer: true });
const positive = (cost: number): HardVariable => ({ cost, lower: 0, upper: Infinity });
const sparse = (count: number, terms: Record<number, number>): number[] => upTo(count).map((j) => terms[j] ?? 0);

function randomLinear(draw: Draw, integers: number, size: () => number): HardModel {
  const variables = upTo(draw.whole(2, 6)).map((j): HardVariable => {
    const cost = draw.chance(0.85) ? draw.sign() * size() : 0;
    if (j < integers) return { cost, lower: draw.pick([0, 0, -1]), upper: draw.whole(1, 3), integer: true };
    return { cost, lower: draw.pick([0, 0, 0, -5]), upper: draw.pick([Infinity, 1, 10, 1e3, 1e6, 1e9]) };
  });
  const point = variables.map(({ lower, upper }) => draw.whole(lower, Math.min(upper, 20)));
  const entries = (): number[] => variables.map(() => (draw.chance(0.65) ? draw.sign() * size() : 0));
  return { variables, rows: upTo(draw.whole(1, 5)).map(() => draw.rowAround(entries(), point)) };
}

function mixedMagnitudes(draw: Draw, integers: number): HardModel {
  const [least, most] = [draw.whole(-9, 0), draw.whole(0, 11)];
  return randomLinear(draw, integers, () => (draw.chance(0.4) ? draw.whole(1, 9) : draw.magnitude(least, most)));
}

function costlySlacks(draw: Draw): HardModel {
  const { variables, rows } = randomLinear(draw, draw.whole(0, 2), () => draw.whole(1, 9));
  const [unit, penalty] = [draw.pick([1, 0.01, 0.001]), draw.magnitude(6, 12)];
  return {
    variables: [
      ...variables.map((v) => ({ ...v, cost: written(unit * v.cost) })),
      ...rows.map(() => positive(penalty)),
    ],
    rows: rows.map((row, i) => ({
      ...row,
      entries: [...row.entries, ...sparse(rows.length, { [i]: row.upper < Infinity ? -1 : 1 })],
    })),
  };
}

/** Each variable is a multiple of the one before, as seconds are of years. */
function chainOfMultiples(draw: Draw): HardModel {
  const factors = upTo(draw.whole(2, 5)).map(() => draw.pick([7, 12, 24, 60, 100, 365, 1000, 3600]));
  const [count, first, integer] = [factors.length + 1, draw.whole(1, 3), draw.chance(0.5)];
  const last = factors.reduce((product, factor) => product * factor, first);
  const isCapped = draw.chance(0.25) && last < 1e15;
  const cap = isCapped ? written(last * draw.pick([0.5, 2])) : Infinity;
  const link = (factor: number, j: number): HardRow => ({
    entries: sparse(count, { [j]: -factor, [j + 1]: 1 }),
    lower: 0,
    upper: draw.pick([0, Infinity]),
  });
  return {
    variables: upTo(count).map((j) => ({ ...positive(+(j === count - 1)), integer })),
    rows: [atLeast([2], 2 * first - +integer), ...factors.map(link), atMost(sparse(count, { [count - 1]: 1 }), cap)],
    truth: cap < last ? 'infeasible' : last,
  };
}

function nearlyParallel(draw: Draw): HardModel {
  const entries = upTo(draw.whole(2, 4)).map((j) => (j % 2 ? -1 : 1) * draw.whole(1, 9));
  const tilt = draw.sign() * draw.magnitude(-11, -5);
  const tilted = entries.map((a, j) => (j === 1 ? written(a + tilt) : a));
  const side = draw.whole(1, 20);
  const upper = (): number => draw.pick([Infinity, Infinity, 1e6, 1e12]);
  return {
    variables: entries.map(() => ({ ...positive(draw.whole(-1, 5)), upper: upper() })),
    rows: [atLeast(entries, side), atMost(tilted, side + draw.pick([-3, -1, 1]))],
  };
}

/** Jobs on one machine, each pair ordered by a binary. Smith's rule gives the least weighted start. */
function disjunctiveSchedule(draw: Draw, count = draw.whole(2, 5), m = 10 ** draw.whole(3, 15)): HardModel {
  const jobs = upTo(count).map(() => ({ length: draw.whole(1, 9), weight: draw.whole(1, 6) }));
  const pairs = upTo(count).flatMap((b) => upTo(b).map((a) => [a, b]));
  const width = count + pairs.length;
  const rows = pairs.flatMap(([a, b], k) => [
    atMost(sparse(width, { [a]: 1, [b]: -1, [count + k]: m }), m - jobs[a].length),
    atMost(sparse(width, { [a]: -1, [b]: 1, [count + k]: -m }), -jobs[b].length),
  ]);
  const delays = pairs.map(([a, b]) => Math.min(jobs[a].length * jobs[b].weight, jobs[b].length * jobs[a].weight));
  const variables = [...jobs.map(({ weight }) => positive(weight)), ...pairs.map(() => binary(0))];
  return { variables, rows, truth: delays.reduce((sum, delay) => sum + delay) };
}

/** Lot sizing with a set-up cost behind a big M. Wagner and Whitin's recursion gives the optimum. */
function fixedCharges(draw: Draw, periods = draw.whole(2, 6), m = 10 ** draw.whole(3, 15)): HardModel {
  const [demands, setUps] = [60, 90].map((most) => upTo(periods).map(() => draw.whole(1, most)));
  const [stock, on] = [periods, 2 * periods];
  const rows = demands.flatMap((demand, t) => [
    {
      entries: sparse(3 * periods, { [t]: 1, [stock + t]: -1, ...(t > 0 && { [stock + t - 1]: 1 }) }),
      lower: demand,
      upper: demand,
    },
    atMost(sparse(3 * periods, { [t]: 1, [on + t]: -m }), 0),
  ]);
  const least = [0];
  for (let end = 1; end <= periods; end++) {
    const held = (from: number): number => demands.slice(from, end).reduce((sum, demand, k) => sum + k * demand, 0);
    least.push(Math.min(...upTo(end).map((from) => least[from] + setUps[from] + held(from))));
  }
  const variables = [...demands.map(() => positive(0)), ...demands.map(() => positive(1)), ...setUps.map(binary)];
  return { variables, rows, truth: least[periods] };
}

/** The budget is what some choice costs, give or take a cent. Every choice is tried in whole cents. */
function budgetInCents(draw: Draw, count = draw.whole(3, 9), size = 10 ** draw.whole(5, 12)): HardModel {
  const items = upTo(count).map(() => ({ cents: draw.whole(size / 10, size), worth: draw.whole(1, 20) }));
  const budget = items.reduce((sum, { cents }) => sum + (draw.chance(0.5) ? cents : 0), draw.pick([-1, -1, 0, 1]));
  const least = draw.chance(0.3) ? budget : -Infinity;
  let choices = [{ cents: 0, worth: 0 }];
  for (const item of items)
    choices = choices.flatMap((choice) => [
      choice,
      { cents: choice.cents + item.cents, worth: choice.worth + item.worth },
    ]);
  const best = choices.reduce(
    (most, { cents, worth }) => (cents >= least && cents <= budget ? Math.max(most, worth) : most),
    -1,
  );
  return {
    variables: items.map(({ worth }) => binary(-worth)),
    rows: [{ entries: items.map(({ cents }) => cents / 100), lower: least / 100, upper: budget / 100 }],
    truth: best < 0 ? 'infeasible' : 0 - best,
  };
}

/** A sum of fewer squares than there are variables leaves a valley, along which a slight slope can run far. */
function convexQuadratic(draw: Draw): HardModel {
  const count = draw.whole(2, 3);
  const factors = upTo(draw.whole(1, count)).map(() => upTo(count).map(() => draw.whole(-3, 3)));
  const weight = draw.pick([1, 1, 1e3, 1e-4, 1e-7]);
  const entry = (a: number, b: number): number => written(weight * factors.reduce((sum, f) => sum + f[a] * f[b], 0));
  const variables = upTo(count).map((j): HardVariable => {
    const cost = written(weight * draw.sign() * draw.magnitude(-6, 0));
    if (j === 0 && draw.chance(0.3)) return { cost, lower: -2, upper: 2, integer: true };
    return { cost, lower: draw.pick([0, 0, -10]), upper: draw.pick([Infinity, 10, 1e4, 1e6]) };
  });
  const point = variables.map(() => draw.whole(0, 2));
  const rows = upTo(draw.whole(0, 2)).map(() =>
    draw.rowAround(
      variables.map(() => draw.whole(-3, 3)),
      point,
    ),
  );
  return { variables, rows, quadratic: upTo(count).map((a) => upTo(count).map((b) => entry(a, b))) };
}

const FAMILIES = {
  'mixed-magnitude LPs': (draw) => mixedMagnitudes(draw, 0),
  'mixed-magnitude MILPs': (draw) => mixedMagnitudes(draw, draw.whole(1, 3)),
  'costly slacks': costlySlacks,
  'chains of multiples': chainOfMultiples,
  'nearly parallel rows': nearlyParallel,
  'disjunctive schedules': (draw) => disjunctiveSchedule(draw),
  'fixed charges': (draw) => fixedCharges(draw),
  'budgets in cents': (draw) => budgetInCents(draw),
  'convex QPs': convexQuadratic,
} satisfies Record<string, (draw: Draw) => HardModel>;

export type HardFamily = keyof typeof FAMILIES;
export const HARD_FAMILIES = Object.keys(FAMILIES) as HardFamily[];

export function hardModel(family: HardFamily, seed: number): HardModel {
  return FAMILIES[family](new Draw(seed));
}

/** The families whose size and magnitude can be chosen: an M, or the price of an item in cents. */
export const SIZED_FAMILIES = {
  'disjunctive schedules': (seed, size, magnitude) => disjunctiveSchedule(new Draw(seed), size, magnitude),
  'fixed charges': (seed, size, magnitude) => fixedCharges(new Draw(seed), size, magnitude),
  'budgets in cents': (seed, size, magnitude) => budgetInCents(new Draw(seed), size, magnitude),
} satisfies Record<string, (seed: number, size: number, magnitude: number) => HardModel>;

/** Independent models side by side, which makes one too large for exact arithmetic. All must have an optimum. */
export function sideBySide(parts: readonly (HardModel & { truth: number })[]): HardModel {
  const variables = parts.flatMap((part) => part.variables);
  let first = 0;
  const placed = parts.map((part) => {
    const from = (first += part.variables.length) - part.variables.length;
    const spread = (entries: readonly number[] = []): number[] => variables.map((_, j) => entries[j - from] ?? 0);
    const rows = part.rows.map((row) => ({ ...row, entries: spread(row.entries) }));
    return { rows, quadratic: part.variables.map((_, j) => spread(part.quadratic?.[j])) };
  });
  return {
    variables,
    rows: placed.flatMap(({ rows }) => rows),
    quadratic: parts.some((part) => part.quadratic) ? placed.flatMap(({ quadratic }) => quadratic) : undefined,
    truth: parts.reduce((sum, { truth }) => sum + truth, 0),
  };
}
