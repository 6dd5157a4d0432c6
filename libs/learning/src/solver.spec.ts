import { Random, range } from '@nint/numerics';
import { atLeast, atMost, type Inference, LearningSolver, type Literal, minus, plus, type Propagator } from '.';

type Check = (x: ArrayLike<number>) => boolean;
const holds = ([view, bound]: Literal, x: ArrayLike<number>) => (view & 1 ? -1 : 1) * x[view >> 1] >= bound;

/** z ≥ min(x, y), with eager or lazy reasons. */
function atLeastMinimum(x: number, y: number, z: number, isLazy: boolean): Propagator {
  const explain = (inference: Inference, _view: number, bound: number) => {
    inference.because(plus(x), bound);
    inference.because(plus(y), bound);
  };
  return {
    explain,
    propagate(inference) {
      const bound = Math.min(inference.lowerOf(plus(x)), inference.lowerOf(plus(y)));
      if (isLazy) return inference.implyLazily(plus(z), bound, 0);
      explain(inference, plus(z), bound);
      return inference.imply(plus(z), bound);
    },
  };
}

function randomInstance(random: Random) {
  const solver = new LearningSolver();
  solver.restarts.unit = 2;
  const boxes = range(0, 9).map((j) => {
    const lower = random.below(3) - 1;
    return [lower, lower + (j < 6 ? 1 : 2 + random.below(4))];
  });
  for (const [lower, upper] of boxes) solver.addVariable(lower, upper, random.pick(['active', 'active', 'last']));
  const some = (count: number, among = 9) => [...random.shuffle(Int32Array.from(range(0, among))).slice(0, count)];
  const literal = (j: number) => {
    const value = boxes[j][0] + random.below(boxes[j][1] - boxes[j][0]);
    return random.below(2) ? atMost(j, value) : atLeast(j, value + 1);
  };
  const checks = range(0, 4 + random.below(10)).map((): Check => {
    const kind = random.below(8);
    if (kind < 2) {
      const literals = range(0, 2 + random.below(4)).map(() => literal(random.below(9)));
      solver.addClause(literals);
      return (x) => literals.some((one) => holds(one, x));
    }
    if (kind === 2) {
      const literals = some(3).map(literal);
      solver.addAtMostOne(literals);
      return (x) => literals.filter((one) => holds(one, x)).length <= 1;
    }
    if (kind === 3) {
      const [a, b, c] = some(3);
      solver.addPropagator(atLeastMinimum(a, b, c, random.below(2) === 0), [plus(a), plus(b)]);
      return (x) => x[c] >= Math.min(x[a], x[b]);
    }
    const variables = some(2 + random.below(5), random.pick([6, 9]));
    const coefficients = variables.map(() => random.pick([1, 1, -1, -1, 2, -3, 5]));
    const middle = variables.reduce((sum, j, k) => sum + (coefficients[k] * (boxes[j][0] + boxes[j][1])) / 2, 0);
    const limit = Math.floor(middle) + random.below(4) - 1;
    solver.addLinear(variables, coefficients, limit);
    return (x) => variables.reduce((sum, j, k) => sum + coefficients[k] * x[j], 0) <= limit;
  });
  let points: number[][] = [[]];
  for (const [lower, upper] of boxes) points = points.flatMap((x) => range(lower, upper + 1).map((v) => [...x, v]));
  return { solver, literal, some, solutions: points.filter((x) => checks.every((check) => check(x))) };
}

function solveInSteps(solver: LearningSolver) {
  for (;;) {
    const outcome = solver.solve({ conflicts: 1, operations: 200 });
    if (outcome !== 'stopped') return outcome;
  }
}

describe('LearningSolver', () => {
  it('lists exactly the solutions that brute force finds', () => {
    for (let seed = 0; seed < 60; seed++) {
      const { solver, solutions } = randomInstance(new Random(seed));
      const found: string[] = [];
      while (solveInSteps(solver) === 'solution') {
        const x = [...solver.values()];
        found.push(x.join());
        solver.addClause(x.flatMap((value, j) => [atMost(j, value - 1), atLeast(j, value + 1)]));
      }
      expect(found.sort()).toEqual(solutions.map((x) => x.join()).sort());
    }
  });

  it('gives true cores under assumptions, and then the optimum', () => {
    for (let seed = 100; seed < 220; seed++) {
      const random = new Random(seed);
      const { solver, solutions, literal, some } = randomInstance(random);
      for (let round = 0; round < 5; round++) {
        const assumptions = some(4).map(literal);
        solver.assume(assumptions);
        const outcome = solveInSteps(solver);
        expect(outcome === 'solution').toBe(solutions.some((x) => assumptions.every((one) => holds(one, x))));
        if (outcome !== 'refuted') continue;
        expect(solutions.some((x) => solver.core.every((one) => holds(one, x)))).toBe(false);
        for (const [view, bound] of solver.core)
          expect(assumptions.some(([v, b]) => v === view && b >= bound)).toBe(true);
      }
      solver.assume([]);
      const costs = range(0, 9).map(() => random.below(19) - 9);
      const objective = solver.addLimitedSum(range(0, 9), costs);
      let best = Infinity;
      while (solveInSteps(solver) === 'solution') objective.limit((best = objective.least()) - 1);
      expect(best).toBe(Math.min(...solutions.map((x) => x.reduce((sum, value, j) => sum + costs[j] * value, 0))));
    }
  });

  it('proves the pigeonhole principle, deleting clauses on the way', () => {
    const solver = new LearningSolver();
    const holes = 8;
    const sits = range(0, holes + 1).map(() => range(0, holes).map(() => atLeast(solver.addVariable(0, 1), 1)));
    for (const pigeon of sits) solver.addClause(pigeon);
    for (let hole = 0; hole < holes; hole++) solver.addAtMostOne(sits.map((pigeon) => pigeon[hole]));
    expect(solver.solve()).toBe('infeasible');
    expect(solver.conflicts).toBeGreaterThan(3000);
  });

  it('refutes a cycle of precedences without creeping through the domains', () => {
    const solver = new LearningSolver();
    const [x, y, z] = range(0, 3).map(() => solver.addVariable(0, 1e9));
    const closes = solver.addVariable(0, 1);
    solver.addLinear([x, y], [1, -1], -1);
    solver.addLinear([y, z], [1, -1], -1);
    solver.addLinear([z, x, closes], [1, -1, 1e9], 1e9);
    solver.assume([atLeast(closes, 1)]);
    expect(solver.solve({ conflicts: 5 })).toBe('refuted');
    solver.assume([]);
    expect(solver.solve()).toBe('solution');
    expect(solver.rootLowerOf(minus(x))).toBe(2 - 1e9);
  });

  it('refuses numbers that it cannot add exactly', () => {
    const solver = new LearningSolver();
    const x = solver.addVariable(0, 1e9);
    expect(() => solver.addVariable(0, Infinity)).toThrow(RangeError);
    expect(() => solver.addLinear([x], [0.5], 1)).toThrow(RangeError);
    expect(() => solver.addLinear([x], [1e9], 1)).toThrow(RangeError);
  });
});
