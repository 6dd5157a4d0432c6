// The true answer of a small model, by the plainest exact methods: every integer point, a two-phase simplex with
// Bland's rule, and for a QP every set of active constraints.
import type { HardModel, Truth } from './hard-model';
import {
  add,
  approximately,
  divide,
  eliminate,
  inner,
  isLess,
  multiply,
  negate,
  ONE,
  type Rational,
  rational,
  subtract,
  ZERO,
} from './rational';

/** entries·z ≤ side. */
interface Halfspace {
  readonly entries: readonly Rational[];
  readonly side: Rational;
}

type Answer = 'infeasible' | 'unbounded' | Rational;

/** min cost·z over z ≥ 0 in the halfspaces. */
function minimiseLinear(cost: readonly Rational[], halfspaces: readonly Halfspace[]): Answer {
  const [height, artificial] = [halfspaces.length, cost.length + halfspaces.length];
  const slacks = (at: number): Rational[] => halfspaces.map((_, i) => (i === at ? ONE : ZERO));
  const table = halfspaces.map(({ entries, side }, i) => [...entries, ...slacks(i), negate(ONE), side]);
  table.push([...cost, ...slacks(-1), ZERO, ZERO], [...cost.map(() => ZERO), ...slacks(-1), ONE, ZERO]);
  const basis = halfspaces.map((_, i) => cost.length + i);
  const valueOf = (row: number): Rational => table[row][artificial + 1];
  const pivot = (row: number, column: number): void => eliminate(table, row, (basis[row] = column));
  const descend = (objective: number): boolean => {
    for (;;) {
      const column = table[objective].findIndex((rate, k) => k < artificial && rate[0] < 0n);
      if (column < 0) return true;
      const ratio = (i: number): Rational => divide(valueOf(i), table[i][column]);
      const blocking = [...basis.keys()].filter((i) => table[i][column][0] > 0n).sort((a, b) => basis[a] - basis[b]);
      if (blocking.length === 0) return false;
      pivot(
        blocking.reduce((first, i) => (isLess(ratio(i), ratio(first)) ? i : first)),
        column,
      );
    }
  };
  const worst = basis.reduce((least, _, i) => (isLess(valueOf(i), valueOf(least)) ? i : least), 0);
  if (height > 0 && valueOf(worst)[0] < 0n) {
    pivot(worst, artificial);
    descend(height + 1);
    if (valueOf(height + 1)[0] !== 0n) return 'infeasible';
    const row = basis.indexOf(artificial);
    if (row >= 0)
      pivot(
        row,
        table[row].findIndex((entry) => entry[0] !== 0n),
      );
  }
  return descend(height) ? negate(valueOf(height)) : 'unbounded';
}

function* subsets<T>(items: readonly T[], most: number): Generator<T[]> {
  yield [];
  for (let k = 0; k < items.length && most > 0; k++)
    for (const rest of subsets(items.slice(k + 1), most - 1)) yield [items[k], ...rest];
}

/** The one stationary point on which these halfspaces are tight, if there is one. */
function stationaryPoint(q: Rational[][], cost: readonly Rational[], active: Halfspace[]): Rational[] | null {
  const table = [
    ...q.map((line, j) => [...line.map((v) => add(v, v)), ...active.map(({ entries }) => entries[j]), negate(cost[j])]),
    ...active.map(({ entries, side }) => [...entries, ...active.map(() => ZERO), side]),
  ];
  for (let k = 0; k < table.length; k++) {
    const row = table.findIndex((line, i) => i >= k && line[k][0] !== 0n);
    if (row < 0) return null;
    [table[k], table[row]] = [table[row], table[k]];
    eliminate(table, k, k);
  }
  return cost.map((_, j) => table[j][table.length]);
}

function minimiseQuadratic(q: Rational[][], cost: readonly Rational[], halfspaces: readonly Halfspace[]): Answer {
  if (
    minimiseLinear(
      cost.map(() => ZERO),
      halfspaces,
    ) === 'infeasible'
  )
    return 'infeasible';
  const directions = [...halfspaces.map(({ entries }) => entries), ...q, ...q.map((line) => line.map(negate))];
  if (
    minimiseLinear(
      cost,
      directions.map((entries) => ({ entries, side: ZERO })),
    ) === 'unbounded'
  )
    return 'unbounded';
  const signs = cost.map((_, j) => ({ entries: cost.map((_, k) => (k === j ? negate(ONE) : ZERO)), side: ZERO }));
  const all = [...halfspaces, ...signs];
  const values = [...subsets(all, cost.length)].flatMap((active) => {
    const z = stationaryPoint(q, cost, active);
    if (!z || all.some(({ entries, side }) => isLess(side, inner(entries, z)))) return [];
    return [
      add(
        inner(cost, z),
        inner(
          z,
          q.map((line) => inner(line, z)),
        ),
      ),
    ];
  });
  return values.reduce((least, value) => (isLess(value, least) ? value : least));
}

export function exactObjective({ variables, quadratic = [] }: HardModel, x: readonly Rational[]): Rational {
  const linear = inner(
    variables.map(({ cost }) => rational(cost)),
    x,
  );
  return add(
    linear,
    inner(
      quadratic.map((line) => inner(line.map(rational), x)),
      x,
    ),
  );
}

/** With the integers at their values in `origin`, and the other variables measured from theirs, which is their least. */
function minimiseRest(model: HardModel, origin: readonly Rational[]): Answer {
  const { variables, rows, quadratic } = model;
  const free = <T>(values: readonly T[]): T[] => values.filter((_, j) => !variables[j].integer);
  const bounds = free(
    variables.map(({ upper }, j) => ({ entries: variables.map((_, k) => +(k === j)), lower: -Infinity, upper })),
  );
  const halfspaces = [...rows, ...bounds].flatMap(({ entries, lower, upper }) => {
    const line = variables.map((_, j) => rational(entries[j] ?? 0));
    const room = (side: number): Rational => subtract(rational(side), inner(line, origin));
    return [
      ...(upper < Infinity ? [{ entries: free(line), side: room(upper) }] : []),
      ...(lower > -Infinity ? [{ entries: free(line).map(negate), side: negate(room(lower)) }] : []),
    ];
  });
  const q = quadratic?.map((line) => line.map(rational));
  const slopes = variables.map(({ cost }, j) =>
    add(rational(cost), q ? multiply([2n, 1n], inner(q[j], origin)) : ZERO),
  );
  const rest = q
    ? minimiseQuadratic(free(q).map(free), free(slopes), halfspaces)
    : minimiseLinear(free(slopes), halfspaces);
  return typeof rest === 'string' ? rest : add(rest, exactObjective(model, origin));
}

/** Unless the model brings its own truth, its integers must have few values. */
export function trueAnswer(model: HardModel): Truth {
  if (model.truth !== undefined) return model.truth;
  let origins: Rational[][] = [[]];
  for (const { lower, upper, integer } of model.variables) {
    const values = Array.from({ length: integer ? upper - lower + 1 : 1 }, (_, k) => rational(lower + k));
    origins = origins.flatMap((origin) => values.map((value) => [...origin, value]));
  }
  const answers = origins.map((origin) => minimiseRest(model, origin));
  if (answers.includes('unbounded')) return 'unbounded';
  const values = answers.filter((answer) => typeof answer !== 'string');
  return values.length > 0 ? Math.min(...values.map(approximately)) : 'infeasible';
}
