// The ranges that a convex quadratic inequality leaves its variables. Where its products are at least Σ m_j·x_j²,
//
//     Σ (m_j·x_j² + c_j·x_j) ≤ b
//
// holds too. Each term is then at most b less the least of the others, which bounds x_j on both sides.
import { clamp, hasExpressionIn, OBJECTIVE, type Problem, type Products, visitTerms } from '@nint/model';
import type { NodeBox } from '../relaxation';
import { curvatureOf } from './curvature';

/** Every result moves outward by this share of its terms: far more than their rounding, and than the data's errors. */
const MARGIN = 1e-9;

/** A quadratic function of its own few variables. */
interface Quadratic {
  readonly variables: number[];
  readonly linear: number[];
  readonly variableCount: number;
  readonly products: Products;
}

/** A row, or the objective without its constant, times a sign. */
function quadraticOf(problem: Problem, row: number, sign: number): Quadratic {
  const places = new Map<number, number>();
  const placeOf = (j: number): number => places.get(j) ?? places.set(j, places.size).size - 1;
  const [linear, first, second, value]: number[][] = [[], [], [], []];
  visitTerms(problem, row, {
    linear: (j, c) => (linear[placeOf(j)] = sign * c),
    product(a, b, q) {
      first.push(placeOf(a));
      second.push(placeOf(b));
      value.push(sign * q);
    },
  });
  const products = { first: Int32Array.from(first), second: Int32Array.from(second), value: Float64Array.from(value) };
  return { variables: [...places.keys()], linear, variableCount: places.size, products };
}

function* quadraticSides(problem: Problem): Generator<[Quadratic, number], void> {
  const { start } = problem.rowProducts;
  for (let i = 0; i < problem.rowCount; i++) {
    if (start[i] === start[i + 1] || hasExpressionIn(problem, i)) continue;
    if (problem.rowUpper[i] < Infinity) yield [quadraticOf(problem, i, 1), problem.rowUpper[i]];
    if (problem.rowLower[i] > -Infinity) yield [quadraticOf(problem, i, -1), -problem.rowLower[i]];
  }
}

/** Whether every quadratic row keeps its function on the convex side. */
export function hasConvexRows(problem: Problem): boolean {
  for (const [quadratic] of quadraticSides(problem)) if (!curvatureOf(quadratic)) return false;
  return true;
}

function narrowBy(quadratic: Quadratic, side: number, { lower, upper }: NodeBox, integer: Uint8Array): void {
  const curvature = curvatureOf(quadratic)?.least;
  if (!curvature) return;
  const { variables, linear } = quadratic;
  let [room, mass] = [side, Math.abs(side)];
  const least = variables.map((j, k) => {
    const [m, c] = [curvature[k], linear[k] ?? 0];
    if (m === 0 && c === 0) return 0;
    const at = clamp(-c / (2 * m), lower[j], upper[j]);
    const term = m > 0 ? at * (m * at + c) : c * at;
    room -= term;
    mass += Math.abs(term) + Math.abs(c * at);
    return term;
  });
  if (!Number.isFinite(room)) return;
  variables.forEach((j, k) => {
    const m = curvature[k];
    if (m === 0) return;
    const centre = -(linear[k] ?? 0) / (2 * m);
    const squared = (room + least[k] + MARGIN * mass) / m + (1 + MARGIN) * centre ** 2;
    const radius = Math.sqrt(Math.max(0, squared)) * (1 + MARGIN) + MARGIN * Math.abs(centre);
    if (!Number.isFinite(radius)) return;
    lower[j] = Math.max(lower[j], integer[j] ? Math.ceil(centre - radius) + 0 : centre - radius);
    upper[j] = Math.min(upper[j], integer[j] ? Math.floor(centre + radius) + 0 : centre + radius);
  });
}

/** Narrows a box by the convex rows, and by a convex objective of at most `cutoff`. Bounds that cross mean no solution. */
export function narrowByConvexity(problem: Problem, box: NodeBox, cutoff = Infinity): void {
  for (const [quadratic, side] of quadraticSides(problem)) narrowBy(quadratic, side, box, problem.integer);
  if (cutoff === Infinity || problem.products.value.length === 0 || hasExpressionIn(problem, OBJECTIVE)) return;
  const side = cutoff - problem.offset + MARGIN * Math.abs(problem.offset);
  narrowBy(quadraticOf(problem, OBJECTIVE, 1), side, box, problem.integer);
}
