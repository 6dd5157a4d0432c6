import { clamp, indexProblem, isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder, roundedPoint } from '@nint/model';
import { Random } from '@nint/numerics';
import { bruteForce, randomProblem } from '@nint/testing';
import { boxBounds } from './box-bounds';
import { searchBoxTree } from './box-tree';
import { eigenvalueBound, semidefiniteBound } from './dual-bounds';
import { enumerate } from './enumeration';
import { Lagrangian } from './lagrangian';
import { objectiveStep, roundedUp, termBound } from './term-bound';
import { onUnitBox } from './unit-box';
import { VectorRelaxation } from './vector-relaxation';
import { finish, limited } from './work';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

function onBox(ranges, terms) {
  const builder = new ProblemBuilder();
  for (const range of ranges) builder.addVariable(...range);
  for (const [c, a, b] of terms) {
    if (b === undefined) builder.addLinear(OBJECTIVE, a, c);
    else builder.addProduct(OBJECTIVE, a, b, c);
  }
  return builder.build();
}
const bits = (count) => seeds(count).map(() => [0, 1, true]);
const negatedCut = (size, edges) =>
  onBox(
    bits(size),
    edges.flatMap(([a, b]) => [
      [2, a, b],
      [-1, a],
      [-1, b],
    ]),
  );

function bestOf(prove) {
  let best = -Infinity;
  finish(
    limited(
      3e6,
      prove((bound) => (best = Math.max(best, bound))),
    ),
  );
  return best;
}
const unitOf = (problem) => onUnitBox(problem, problem).problem;
const semidefiniteOf = (problem, unit = unitOf(problem)) =>
  bestOf((tell) => semidefiniteBound(unit, new VectorRelaxation(unit), { rounds: 4, tell, isEnough: () => false }));

/** Keeps the best verified point, as a solve does. */
function searcherOf(problem) {
  let best = Infinity;
  const offer = (point) => {
    const x = roundedPoint(problem, point);
    if (isFeasible(problem, x)) best = Math.min(best, objectiveValue(problem, x));
  };
  return { best: () => best, offer };
}

// With X ⪰ 0 alone, X₁₂ could be −1 at a = b = 1, and the upper bound would be 10.
test('the semidefinite bounds tie X to x: those of −10ab are −10 and 1.25', () => {
  expect(semidefiniteOf(onBox(bits(2), [[-10, 0, 1]]))).toBeCloseTo(-10, 4);
  expect(-semidefiniteOf(onBox(bits(2), [[10, 0, 1]]))).toBeCloseTo(1.25, 4);
});

// The relaxation of an odd cycle's cut is n(1 + cos(π/n))/2. The longer cycle is factorised in sparse columns.
test.each([5, 101])('the cut of a cycle of %i has its known bounds', (size) => {
  const cycle = negatedCut(
    size,
    seeds(size).map((j) => [j, (j + 1) % size]),
  );
  const known = (-size * (1 + Math.cos(Math.PI / size))) / 2;
  for (const [bound, closeness] of [
    [semidefiniteOf(cycle), 1e-3],
    [bestOf((tell) => eigenvalueBound(unitOf(cycle), tell)), 1e-2],
  ]) {
    expect(bound).toBeLessThanOrEqual(known);
    expect(bound).toBeGreaterThan(known * (1 + closeness));
  }
});

describe.each([
  ['a QUBO', { binaries: 11, rows: 0, products: 40 }],
  ['linear rows', { binaries: 6, integers: 2, rows: 3, products: 20 }],
  ['quadratic rows', { binaries: 4, integers: 3, rows: 4, products: 8, rowProducts: 3 }],
  ['rows that may not hold', { binaries: 5, integers: 2, rows: 4, products: 8, rowProducts: 2, mayBeInfeasible: true }],
])('on %s', (_, shape) => {
  const cases = seeds(30).map((seed) => {
    const problem = indexProblem(randomProblem(new Random(seed), shape));
    return { seed, problem, optimum: bruteForce(problem)?.objective ?? Infinity };
  });

  test('no bound passes the optimum, whatever the multipliers', () => {
    for (const { seed, problem, optimum } of cases) {
      const bound = roundedUp(
        bestOf((tell) => limited(3e5, boxBounds(problem, tell))),
        problem.offset,
        objectiveStep(problem),
      );
      expect({ seed, isValid: bound > -Infinity && bound <= optimum }).toEqual({ seed, isValid: true });
      const [unit, random] = [unitOf(problem), new Random(seed)];
      if (!unit) continue;
      const lagrangian = finish(
        Lagrangian.of(
          unit,
          unit.rowLower.map(() => random.between(-1, 1)),
        ),
      );
      expect(finish(lagrangian.bound(unit.cost.map(() => random.between(-5, 60))))).toBeLessThanOrEqual(optimum);
    }
  });

  test('enumeration and the tree each end at the optimum', () => {
    for (const { seed, problem, optimum } of cases) {
      const searcher = searcherOf(problem);
      const enumerated = finish(enumerate(problem, searcher));
      let branched = -Infinity;
      finish(searchBoxTree(problem, searcherOf(problem), (bound) => (branched = Math.max(branched, bound))));
      const isTight = (bound) =>
        bound <= optimum && (bound === optimum || bound > optimum - 1e-4 * Math.abs(optimum) - 1e-6);
      expect([seed, searcher.best(), isTight(enumerated), isTight(branched)]).toEqual([seed, optimum, true, true]);
    }
  });
});

test('on a box of continuous variables, the tree closes on the best of many descents', () => {
  for (const seed of seeds(20)) {
    const random = new Random(seed);
    const ranges = seeds(5).map(() => [random.between(-3, 0), random.between(1, 4), false]);
    const terms = seeds(5).flatMap((a) => [
      [random.between(-9, 9), a],
      ...seeds(a + 1).map((b) => [random.between(a === b ? -2 : -6, 6), a, b]),
    ]);
    const problem = indexProblem(onBox(ranges, terms));
    const searcher = searcherOf(problem);
    for (let start = 0; start < 20; start++) {
      const x = Float64Array.from(ranges, ([lower, upper]) => random.between(lower, upper));
      for (let step = 0; step < 200; step++) {
        const j = step % 5;
        const [before, here, after] = [-1, 0, 1].map((value) => objectiveValue(problem, x.with(j, value)));
        const tries = [
          ranges[j][0],
          ranges[j][1],
          clamp((before - after) / (2 * (before + after - 2 * here)), ranges[j][0], ranges[j][1]),
        ];
        x[j] = tries.sort((a, b) => objectiveValue(problem, x.with(j, a)) - objectiveValue(problem, x.with(j, b)))[0];
      }
      searcher.offer(x);
    }
    const [known, bound] = [searcher.best(), bestOf((tell) => searchBoxTree(problem, searcherOf(problem), tell))];
    expect([seed, bound <= known, bound > known - 1e-4 * Math.abs(known)]).toEqual([seed, true, true]);
  }
});

test('rounding stays on the safe side where large numbers cancel', () => {
  // (x − c)² on a range that holds c has the minimum 0, which doubles miss by much more than a unit.
  for (const c of [1e9 + 1, 94906267, 123456789]) {
    const square = {
      ...onBox(
        [[c - 3, c + 4, false]],
        [
          [1, 0, 0],
          [-2 * c, 0],
        ],
      ),
      offset: 0,
    };
    const least = -(BigInt(c) ** 2n);
    expect(BigInt(Math.ceil(bestOf((tell) => boxBounds(square, tell)))) <= least).toBe(true);
  }
});

test('a variable with no bound leaves a bound only where no term can fall for ever', () => {
  const bound = (
    terms,
    problem = onBox(
      [
        [0, Infinity],
        [-1, 1],
      ],
      terms,
    ),
  ) => termBound(problem, problem);
  expect([
    bound([
      [1, 0, 0],
      [-4, 0],
    ]),
    bound([
      [1, 0],
      [2, 1],
    ]),
  ]).toEqual([expect.closeTo(-4, 9), expect.closeTo(-2, 9)]);
  expect([
    bound([[1, 0, 1]]),
    bound([
      [-1, 0, 0],
      [9, 0],
    ]),
    bound([[-1, 0]]),
  ]).toEqual([-Infinity, -Infinity, -Infinity]);
});
