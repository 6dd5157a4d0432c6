import type { HardModel, Truth } from './hard-model';
import { exactObjective } from './oracle';
import { approximately, inner, rational, subtract } from './rational';

/** What a solve says of a model whose variables are x0, x1 and so on. */
export interface Claim {
  readonly status: string;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly values: Record<string, number> | null;
}

/** A few units in the last place, for each unit of a sum's terms. */
const ROUNDING = 1e-15;
/** How far, relative, a bound or a solution may pass the optimum. */
const SLACK = 1e-6;

function brokenCondition({ variables, rows }: HardModel, x: readonly number[]): string | null {
  const tolerance = (side: number): number => 1e-6 * Math.max(1, Math.abs(side));
  const j = variables.findIndex(({ lower, upper, integer }, k) =>
    integer
      ? !Number.isInteger(x[k]) || x[k] < lower || x[k] > upper
      : x[k] < lower - 1e-6 || x[k] > upper + tolerance(upper),
  );
  if (j >= 0) return `x${j} = ${x[j]} is outside its range`;
  const i = rows.findIndex(({ entries, lower, upper }) => {
    const activity = inner(entries.map(rational), x.map(rational));
    const whole = entries.reduce((sum, a, k) => sum + (variables[k].integer ? a * x[k] : 0), 0);
    const isRounded = (a: number, k: number): boolean =>
      !variables[k].integer || !Number.isSafeInteger(a) || !Number.isSafeInteger(x[k]);
    const mass = entries.reduce((sum, a, k) => sum + (isRounded(a, k) ? Math.abs(a * x[k]) : 0), 0);
    const passes = (side: number, sign: number): boolean =>
      Number.isFinite(side) &&
      sign * approximately(subtract(activity, rational(side))) > tolerance(side - whole) + ROUNDING * mass;
    return passes(lower, -1) || passes(upper, 1);
  });
  return i >= 0 ? `row r${i} is broken` : null;
}

/** What is false in a claim, or null if nothing is. */
export function faultOf(model: HardModel, truth: Truth, { status, objective, bound, values }: Claim): string | null {
  const trueStatus = typeof truth === 'number' ? 'optimal' : truth;
  if (status !== trueStatus && status !== 'feasible' && status !== 'no_solution')
    return `${status}, but it is ${truth}`;
  if (bound !== null && truth === 'unbounded') return `a bound of ${bound} on an unbounded model`;
  const x = values && model.variables.map((_, j) => values[`x${j}`]);
  if (x && truth === 'infeasible') return 'a solution of an infeasible model';
  const broken = x && brokenCondition(model, x);
  if (broken) return broken;
  if (typeof truth !== 'number') return null;

  const size = (point: readonly number[]): number =>
    model.variables.reduce((sum, { cost }, j) => sum + Math.abs(cost * point[j]), 0) +
    (model.quadratic ?? [])
      .flatMap((line, a) => line.map((q, b) => Math.abs(q * point[a] * point[b])))
      .reduce((a, b) => a + b, 0);
  const slack = SLACK * Math.abs(truth) + (x ? ROUNDING * size(x) : 0) + 1e-12;
  if (bound !== null && bound > truth + slack) return `a bound of ${bound}, but the optimum is ${truth}`;
  if (!x || objective === null) return null;
  const actual = approximately(exactObjective(model, x.map(rational)));
  if (Math.abs(actual - objective) > slack + SLACK * Math.abs(actual))
    return `${objective} for a point worth ${actual}`;
  if (objective < truth - slack) return `${objective}, which is better than the optimum ${truth}`;
  const isFar = objective - truth > 1.001e-4 * Math.max(Math.abs(objective), Math.abs(truth)) + slack;
  return status === 'optimal' && isFar ? `optimal ${objective}, but the optimum is ${truth}` : null;
}
