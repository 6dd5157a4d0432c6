import { isFeasible, objectiveValue, type Problem } from '@nint/model';
import { Random } from '@nint/numerics';
import { bruteForce, facilityLocation, randomProblem } from '@nint/testing';
import { ProblemSearch } from './problem-search';

function minimise(problem: Problem) {
  const search = new ProblemSearch(problem);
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
