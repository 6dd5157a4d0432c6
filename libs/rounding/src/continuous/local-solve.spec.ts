import { loadHighs } from '@nint/lp';
import { isFeasible, largestViolation, objectiveValue, type Problem, rowActivity } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { feasibleProgram, problemOf, withSquares } from '@nint/testing';
import { solveQpWithHighs } from './highs-qp';
import { solveLocally } from './local-solve';

const FREE = [-Infinity, Infinity] as const;
const POSITIVE = [0, Infinity] as const;

function fromOrigin(problem: Problem, clock = new Clock(true), timeBudget = 1): Float64Array | null {
  return solveLocally(problem, new Float64Array(problem.variableCount), clock, timeBudget);
}

// prettier-ignore
it.each<[string, Problem, number]>([
  ['a plane on a disc', problemOf([FREE, FREE], [[3, 0], [4, 1]], [[-Infinity, [[1, 0, 0], [1, 1, 1]], 4]]), -10],
  ['a plane on a circle', problemOf([FREE, FREE], [[3, 0], [4, 1]], [[4, [[1, 0, 0], [1, 1, 1]], 4]]), -10],
  ['a hyperbola, from its flat point', problemOf([POSITIVE, POSITIVE], [[1, 0], [4, 1]], [[9, [[1, 0, 1]], Infinity]]), 12],
  ['an area, from its saddle', problemOf([POSITIVE, POSITIVE], [[-1, 0, 1]], [[-Infinity, [[1, 0], [1, 1]], 6]]), -9],
  ['a concave box', problemOf([[0, 1], [0, 2]], [[1, 0], [-2, 0, 0], [-1, 1, 1]]), -5],
  ['a cone', problemOf([FREE, FREE, POSITIVE], [[1, 2]], [
    [-Infinity, [[1, 0, 0], [1, 1, 1], [-1, 2, 2]], 0],
    [25, [[3, 0], [4, 1]], 25],
  ]), 5],
  ['rows of very different scales', problemOf([POSITIVE, POSITIVE, POSITIVE], [[1, 0, 0], [1, 1, 1], [1, 2, 2]], [
    [2e6, [[1e6, 0], [1e6, 1]], 2e6],
    [3e-3, [[1e-3, 2]], Infinity],
  ]), 11],
  ['variables of very different scales', problemOf([POSITIVE, POSITIVE], [[1e-4, 0], [1e4, 1]], [[1, [[1, 0, 1]], Infinity]]), 2],
  ['a big-M row', problemOf([POSITIVE, [0, 1]], [[1, 0, 0], [-20, 0], [2e6, 1]], [[-Infinity, [[1, 0], [-1e6, 1]], 0]]), -81],
])('solves %s', (_, problem, optimum) => {
  const x = fromOrigin(problem) as Float64Array;
  expect(isFeasible(problem, x)).toBe(true);
  expect(objectiveValue(problem, x)).toBeCloseTo(optimum, 4);
});

it('matches HiGHS on convex QPs', async () => {
  const highs = await loadHighs();
  const random = new Random(1);
  let compared = 0;
  for (let trial = 0; trial < 60; trial++) {
    const size = 3 + random.below(40);
    const problem = withSquares(
      feasibleProgram(random, size, random.below(size)),
      random,
      1 + random.below(60),
    ).build();
    const x = fromOrigin(problem) as Float64Array;
    expect(largestViolation(problem, x)).toBeLessThan(1e-6);
    const reference = solveQpWithHighs(highs, problem, new Clock(true), 1);
    if (!reference) continue;
    compared++;
    expect(objectiveValue(problem, x)).toBeCloseTo(objectiveValue(problem, reference.point), 3);
  }
  expect(compared).toBeGreaterThan(40);
});

it('finds feasible points of bilinear equalities', () => {
  const random = new Random(2);
  let found = 0;
  for (let trial = 0; trial < 40; trial++) {
    const builder = feasibleProgram(random, 20, 0);
    for (let i = 0; i < 8; i++) {
      builder.addRow();
      for (let k = 0; k < 3; k++) builder.addProduct(i, random.below(20), random.below(20), random.between(-1, 1));
    }
    const open = builder.build();
    const hidden = open.lower.map(() => random.between(0, 5));
    const level = open.rowLower.map((_, i) => rowActivity(open, i, hidden));
    const problem = { ...open, rowLower: level, rowUpper: level };
    const x = fromOrigin(problem);
    if (x && isFeasible(problem, x)) found++;
  }
  expect(found).toBeGreaterThanOrEqual(36);
});

// prettier-ignore
it('gives up early on an infeasible problem', () => {
  const clock = new Clock(true);
  const problem = problemOf([FREE, FREE], [[1, 0]], [[-Infinity, [[1, 0, 0], [1, 1, 1]], 1], [3, [[1, 0], [1, 1]], 9]]);
  expect(fromOrigin(problem, clock)).toBeNull();
  expect(clock.now()).toBeLessThan(1e-4);
});

// prettier-ignore
it('stays finite on an unbounded problem, and from a start that is not', () => {
  const problem = problemOf([FREE, FREE], [[-1, 0, 0], [1, 1]], [[1, [[1, 0, 1]], Infinity]]);
  const x = solveLocally(problem, Float64Array.of(NaN, Infinity), new Clock(true), 1) as Float64Array;
  expect(isFeasible(problem, x)).toBe(true);
});

it('keeps to its timeBudget, and repeats exactly on a counted clock', () => {
  const random = new Random(3);
  const problem = withSquares(feasibleProgram(random, 400, 200), random, 200).build();
  const [first, second] = [new Clock(true), new Clock(true)];
  expect(fromOrigin(problem, first, 0.01)).toEqual(fromOrigin(problem, second, 0.01));
  expect(first.now()).toBe(second.now());
  expect(first.now()).toBeLessThan(0.02);
});
