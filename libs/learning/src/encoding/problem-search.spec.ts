import { isFeasible, largestViolation, OBJECTIVE, objectiveValue, type Problem, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { bruteForce, facilityLocation, randomProblem } from '@nint/testing';
import { ProblemSearch } from './problem-search';

function minimise(problem: Problem, search = new ProblemSearch(problem)) {
  let best = Infinity;
  while (search.solve() === 'solution') {
    const x = search.point();
    expect(isFeasible(problem, x)).toBe(true);
    expect(objectiveValue(problem, x)).toBeLessThan(best);
    search.requireBetterThan((best = objectiveValue(problem, x)));
  }
  return { best, search };
}

/** The same points, with each row and the objective multiplied by an awkward number. */
function rescaled(problem: Problem, random: Random): Problem {
  const factor = () => random.pick([1, 0.1, 1 / 3, 1e-3, Math.PI, 1234.567, 1e5]);
  const factors = problem.rowLower.map(factor);
  const value = problem.rows.value.slice();
  factors.forEach((f, i) => {
    for (let k = problem.rows.start[i]; k < problem.rows.start[i + 1]; k++) value[k] *= f;
  });
  return {
    ...problem,
    cost: problem.cost.map((c) => c * factor()),
    rows: { ...problem.rows, value },
    rowLower: problem.rowLower.map((side, i) => side * factors[i]),
    rowUpper: problem.rowUpper.map((side, i) => side * factors[i]),
  };
}

describe('ProblemSearch', () => {
  it.each([false, true])('agrees with brute force on integer problems (rescaled: %s)', (isRescaled) => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const plain = randomProblem(random, { binaries: 6, integers: 3, rows: 6, mayBeInfeasible: seed % 3 === 0 });
      const problem = isRescaled ? rescaled(plain, random) : plain;
      const optimum = bruteForce(problem)?.objective ?? Infinity;
      const { best, search } = minimise(problem);
      expect(search.isSound).toBe(true);
      if (optimum === Infinity) expect([best, search.bound()]).toEqual([Infinity, Infinity]);
      else {
        const size = Math.max(...problem.cost.map(Math.abs));
        expect(search.bound()).toBeLessThanOrEqual(optimum + 1e-12 * size);
        expect(best - search.bound()).toBeLessThan(1e-6 * size);
      }
    }
  });

  it('finds points of a mixed problem, and claims nothing', () => {
    const problem = facilityLocation(new Random(1), 3, 4, true);
    const search = new ProblemSearch(problem);
    expect(search.solve()).toBe('solution');
    expect(isFeasible(problem, search.point())).toBe(true);
    expect([search.isSound, search.needsCompletion]).toEqual([false, true]);
  });

  it('claims nothing where it has to make up a bound', () => {
    const problem = randomProblem(new Random(1), { binaries: 2, integers: 2, rows: 2 });
    problem.upper[3] = Infinity;
    expect(new ProblemSearch(problem).isSound).toBe(false);
  });
});

/** Tasks that each choose a start, with precedences and a budget on weighted sums of the choices. */
function choiceProblem(random: Random): Problem {
  const [tasks, starts] = [3, 4];
  const builder = new ProblemBuilder();
  const weigh = (row: number, task: number, weight: (start: number) => number): void => {
    for (let t = 0; t < starts; t++) builder.addLinear(row, task * starts + t, weight(t));
  };
  for (let j = 0; j < tasks * starts; j++) builder.addVariable(0, 1, true);
  const budget = builder.addRow(random.below(6) - 3, 4 + random.below(6));
  for (let task = 0; task < tasks; task++) {
    weigh(builder.addRow(1, 1), task, () => 1);
    weigh(OBJECTIVE, task, () => random.below(19) - 9);
    weigh(budget, task, () => random.below(9) - 3);
    const precedence = builder.addRow(random.below(5) - 3, Infinity);
    weigh(precedence, task, (t) => t);
    weigh(precedence, (task + 1) % tasks, (t) => -t);
  }
  return builder.build();
}

describe('ProblemSearch with one-hot rows', () => {
  it('gives their weighted sums integers, and agrees with brute force', () => {
    const seen = new Set<boolean>();
    for (let seed = 0; seed < 60; seed++) {
      const problem = choiceProblem(new Random(seed));
      const { best, search } = minimise(problem);
      expect(search.solver.variableCount).toBeGreaterThan(problem.variableCount);
      expect(best).toBe(bruteForce(problem)?.objective ?? Infinity);
      seen.add(best < Infinity);
    }
    expect(seen.size).toBe(2);
  });

  it('forgets fixings, limits and clauses at a checkpoint', () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed);
      const problem = seed % 2 ? choiceProblem(random) : randomProblem(random, { binaries: 6, integers: 3, rows: 6 });
      const search = new ProblemSearch(problem);
      const rollBack = search.checkpoint();
      for (let round = 0; round < 4; round++) {
        const j = random.below(problem.variableCount);
        const value = random.pick([problem.lower[j], problem.upper[j]]);
        const fixed = { ...problem, lower: problem.lower.with(j, value), upper: problem.upper.with(j, value) };
        rollBack();
        search.fix(j, value);
        const optimum = bruteForce(fixed)?.objective ?? Infinity;
        if (optimum < Infinity) search.requireAsGoodAs(optimum + round);
        expect(minimise(fixed, search).best).toBe(optimum);
      }
    }
  });

  it('lists every solution once when each is excluded in turn', () => {
    const builder = new ProblemBuilder();
    const row = builder.addRow(-Infinity, 3);
    for (let j = 0; j < 2; j++) builder.addLinear(row, builder.addVariable(0, 3, true), 1);
    const search = new ProblemSearch(builder.build());
    const points = [];
    for (; search.solve() === 'solution'; search.excludeIntegers(search.point())) points.push(search.point().join());
    expect([points.length, new Set(points).size]).toEqual([10, 10]);
  });
});

it('keeps the order of continuous times exact beside big Ms with many decimal places', () => {
  const random = new Random(1);
  const builder = new ProblemBuilder();
  const lengths = Array.from({ length: 5 }, () => random.between(100, 200));
  for (const length of lengths) builder.addVariable(0, 1000 - length);
  for (let j = 0; j < lengths.length; j++) {
    for (let k = 0; k < j; k++) {
      const [isBefore, bigM] = [builder.addVariable(0, 1, true), random.between(2000, 3000)];
      for (const [early, late, sign] of [
        [j, k, -1],
        [k, j, 1],
      ]) {
        const row = builder.addRow(lengths[early] - (sign < 0 ? bigM : 0), Infinity);
        for (const [variable, a] of [
          [late, 1],
          [early, -1],
          [isBefore, sign * bigM],
        ])
          builder.addLinear(row, variable, a);
      }
    }
  }
  const search = new ProblemSearch(builder.build());
  expect(search.solve()).toBe('solution');
  expect(largestViolation(search.problem, search.point())).toBeLessThan(1e-4);
});
