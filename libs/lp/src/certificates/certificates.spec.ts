import { objectiveValue } from '@nint/model';
import { Random } from '@nint/numerics';
import { HARD_FAMILIES, modelOfHard, problemOf, smallTrial } from '@nint/testing';
import { rangeFault } from '../safe-range';
import { fitsClosely } from './close-fit';
import { convexBound } from './convex-bound';
import { narrowByConvexity } from './convex-ranges';
import { rayProof } from './ray';
import { farkasBound, safeBound } from './safe-bound';
import { copyOfBox, SafePropagator } from './safe-propagation';

const FREE = [-Infinity, Infinity] as const;
const POSITIVE = [0, Infinity] as const;

it.each(HARD_FAMILIES)('no multipliers prove too much of %s, nor does propagation', (family) => {
  const random = new Random(1);
  for (let seed = 0; seed < 40; seed++) {
    const { model, truth } = smallTrial(family, seed);
    if (typeof truth !== 'number') continue;
    const { problem } = modelOfHard(model);
    const box = copyOfBox(problem);
    expect(new SafePropagator(problem).narrow(box, truth + 1e-14 * Math.abs(truth))).toBe(true);
    for (let draw = 0; draw < 10; draw++) {
      const duals = problem.rowLower.map(() => random.between(-1, 1) * 10 ** random.between(-6, 3));
      const x = problem.cost.map(() => random.between(0, 9));
      const narrow = { ...problem, ...box };
      expect(convexBound(narrow, x, duals).bound).toBeLessThanOrEqual(truth);
      if (!model.quadratic) expect(safeBound(narrow, duals).bound).toBeLessThanOrEqual(truth);
      expect(farkasBound(problem, duals).bound).toBe(-Infinity);
    }
  }
});

// prettier-ignore
it('the right multipliers prove the optimum, and a slight slope counts for as far as it runs', () => {
  const circle = problemOf([FREE, FREE], [[1, 0], [1, 1]], [[-Infinity, [[1, 0, 0], [1, 1, 1]], 2]]);
  expect(convexBound(circle, Float64Array.of(-1, -1), Float64Array.of(-0.5)).bound).toBeCloseTo(-2, 12);
  const valley = problemOf([[0, 1e6], [0, 1e6]], [[1, 0, 0], [-2, 0, 1], [1, 1, 1], [-2e-4, 0]]);
  const x = Float64Array.of(1000, 1000);
  expect(objectiveValue(valley, x)).toBeCloseTo(-0.2);
  expect(convexBound(valley, x, new Float64Array(0)).bound).toBeCloseTo(-200);
});

// prettier-ignore
it('a convex row keeps all its points, and a concave one bounds nothing', () => {
  const rowOf = (sign: number): ReturnType<typeof problemOf> =>
    problemOf([FREE, FREE], [], [[-Infinity, [[sign, 0, 0], [sign, 0, 1], [sign, 1, 1], [-3, 0]], 6]]);
  const [ellipse, outside] = [copyOfBox(rowOf(1)), copyOfBox(rowOf(-1))];
  narrowByConvexity(rowOf(1), ellipse);
  narrowByConvexity(rowOf(-1), outside);
  // Its centre is (2, −1), and it reaches √12 along each axis.
  [2, -1].forEach((centre, j) => {
    expect(ellipse.lower[j]).toBeLessThan(centre - Math.sqrt(12));
    expect(ellipse.upper[j]).toBeGreaterThan(centre + Math.sqrt(12));
    expect(ellipse.upper[j] - ellipse.lower[j]).toBeLessThan(30);
  });
  expect([...outside.upper]).toEqual([Infinity, Infinity]);
});

// prettier-ignore
it('nearly parallel rows are outside the safe range, and have no ray', () => {
  const tilted = (slope: number): ReturnType<typeof problemOf> =>
    problemOf([POSITIVE, POSITIVE], [[-1, 0]], [[0, [[1, 0], [-1, 1]], Infinity], [-Infinity, [[2, 0], [slope, 1]], 1]]);
  expect(rangeFault(tilted(-1.99999999))).toMatchObject({ kind: 'parallel', index: 1 });
  expect([rangeFault(tilted(-2)), rangeFault(tilted(-1.9))]).toEqual([null, null]);
  expect([-2, -1.99999999].map((slope) => rayProof(tilted(slope), Float64Array.of(1, 1)))).toEqual(['checked', null]);
});

// prettier-ignore
it('a close fit is judged at the scale of its row', () => {
  const problem = problemOf([POSITIVE], [], [[5e-7, [[1e-9, 0]], Infinity]]);
  expect([0, 499.99, 500 - 1e-12].map((x) => fitsClosely(problem, problem, Float64Array.of(x)))).toEqual([false, false, true]);
});
