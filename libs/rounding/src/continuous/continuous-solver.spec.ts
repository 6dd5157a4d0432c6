import { LpEngines } from '@nint/lp';
import { objectiveValue, type Problem } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { feasibleProgram, problemOf, withSquares } from '@nint/testing';
import { ContinuousSolver, type ContinuousStatus } from './continuous-solver';
import { meetsKkt } from './optimality';

const FREE = [-Infinity, Infinity] as const;
const UNIT = [0, 1] as const;

let solver: ContinuousSolver;

beforeAll(async () => {
  solver = new ContinuousSolver(await LpEngines.load('auto', new Clock()));
});

// prettier-ignore
it.each<[string, Problem, ContinuousStatus, number | null]>([
  ['no variables', problemOf([], []), 'optimal', 0],
  ['an LP', problemOf([UNIT, UNIT], [[-2, 0], [-1, 1]], [[0, [[1, 0], [1, 1]], 1.5]]), 'optimal', -2.5],
  ['an infeasible LP', problemOf([UNIT], [], [[2, [[1, 0]], 3]]), 'infeasible', null],
  ['an unbounded LP', problemOf([FREE], [[1, 0]]), 'unbounded', null],
  ['a convex QP', problemOf([FREE, FREE], [[1, 0, 0], [1, 1, 1]], [[2, [[1, 0], [1, 1]], 2]]), 'optimal', 2],
  ['a singular QP', problemOf([FREE, UNIT], [[1, 0, 0], [-2, 0, 1], [1, 1, 1], [-1, 1]]), 'optimal', -1],
  ['a QP with a far optimum', problemOf([FREE], [[1e-6, 0, 0], [-1, 0]]), 'optimal', -2.5e5],
  ['an infeasible QP', problemOf([UNIT, UNIT], [[1, 0, 0]], [[3, [[1, 0], [1, 1]], 4]]), 'infeasible', null],
  ['an unbounded QP', problemOf([FREE, FREE], [[1, 0, 0], [-2, 0, 1], [1, 1, 1], [-1, 1]]), 'unbounded', null],
  ['a concave QP', problemOf([UNIT], [[-1, 0, 0]]), 'local', -1],
  ['an infeasible concave QP', problemOf([UNIT], [[-1, 0, 0]], [[2, [[1, 0]], 3]]), 'infeasible', null],
  ['an unbounded concave QP', problemOf([FREE, UNIT], [[-1, 0, 0], [1, 1]]), 'unbounded', null],
  ['a quadratic row', problemOf([FREE], [[1, 0]], [[-Infinity, [[1, 0, 0]], 4]]), 'local', -2],
  ['a small ellipse in a wide box', problemOf([[0, 1000], [0, 1000]], [[1, 0], [2, 1]], [[-Infinity, [[1, 0, 0], [-6, 0], [3, 1, 1], [-18, 1]], -35]]), 'local', 9 - Math.sqrt(7 / 3)],
  ['a quadratic row that cannot hold', problemOf([FREE], [], [[-Infinity, [[1, 0, 0]], -1]]), 'failed', null],
])('answers %s', (_, problem, status, optimum) => {
  const result = solver.solve(problem, new Float64Array(problem.variableCount), 10);
  expect(result.status).toBe(status);
  if (optimum === null) expect(result.point !== null).toBe(status === 'unbounded');
  else expect(objectiveValue(problem, result.point as Float64Array)).toBeCloseTo(optimum, 4);
});

it('solves convex QPs, the same way each time on a counted clock', async () => {
  const run = async (): Promise<unknown> => {
    const clock = new Clock(true);
    const counted = new ContinuousSolver(await LpEngines.load('auto', clock));
    const random = new Random(1);
    const results = Array.from({ length: 30 }, () => {
      const problem = withSquares(feasibleProgram(random, 20, 10), random, 1 + random.below(30)).build();
      return counted.solve(problem, new Float64Array(20), 1);
    });
    expect(results.filter(({ status }) => status !== 'optimal')).toEqual([]);
    return { results, now: clock.now() };
  };
  expect(await run()).toEqual(await run());
});

// prettier-ignore
it('takes no wrong point or dual for an optimum', () => {
  const problem = problemOf([FREE, FREE], [[1, 0, 0], [1, 1, 1]], [[2, [[1, 0], [1, 1]], Infinity]]);
  expect(meetsKkt(problem, Float64Array.of(1, 1), Float64Array.of(2))).toBe(true);
  expect(meetsKkt(problem, Float64Array.of(2, 0), Float64Array.of(2))).toBe(false);
  expect(meetsKkt(problem, Float64Array.of(2, 2), Float64Array.of(4))).toBe(false);
  expect(meetsKkt(problem, Float64Array.of(0, 0), Float64Array.of(0))).toBe(false);
});
