import { isFeasible, objectiveValue } from '@nint/model';
import { Random } from '@nint/numerics';
import { reduceLinear } from '../linear/reduce-linear';
import { postsolve, presolvePoint } from '../postsolve';
import { REDUCTIONS } from '.';
import { patternedProblem, pointsOf } from './problems.fixture';

const SEEDS = Number(process.env.NINT_TEST_SEEDS ?? 1) * 300;
const solutionsOf = (problem) => [...pointsOf(problem)].filter((x) => isFeasible(problem, x));
const cases = Array.from({ length: SEEDS }, (_, seed) => {
  const original = patternedProblem(new Random(seed));
  return { seed, original, solutions: solutionsOf(original) };
});
const describeProblem = (problem) => JSON.stringify(problem);

/**
 * By brute force, every solution must map to one of the reduced problem that is no worse, and every solution of that
 * must map back to one of the same worth. Together these say that the two problems have the same optimum.
 */
function faultOf({ original, solutions }, reduced) {
  if (!reduced) return solutions.length > 0 ? 'a false infeasibility' : null;
  const { problem, stack } = reduced;
  for (const x of solutions) {
    const y = presolvePoint(stack, x);
    if (!isFeasible(problem, y)) return `${x} maps to no solution`;
    if (objectiveValue(problem, y) > objectiveValue(original, x) + 1e-9) return `${x} maps to a worse solution`;
  }
  for (const y of solutionsOf(problem)) {
    const x = postsolve(original, stack, y);
    if (!isFeasible(original, x)) return `${y} maps back to no solution`;
    if (Math.abs(objectiveValue(problem, y) - objectiveValue(original, x)) > 1e-9) return `${y} changes its worth`;
  }
  return null;
}

test.each([...REDUCTIONS.map((reduction) => [reduction.name, [reduction]]), ['the whole presolve', REDUCTIONS]])(
  '%s keeps the optimum, and maps solutions both ways',
  (_, reductions) => {
    let acted = 0;
    for (const sample of cases) {
      const { reduced } = reduceLinear(sample.original, { reductions });
      const untouched = reduceLinear(sample.original, { reductions: [] }).reduced;
      if (reduced && describeProblem(reduced.problem) === describeProblem(untouched.problem)) continue;
      acted++;
      expect({ seed: sample.seed, fault: faultOf(sample, reduced) }).toEqual({ seed: sample.seed, fault: null });
    }
    expect(acted).toBeGreaterThanOrEqual(5);
  },
);

test('presolve may stop at any work limit', () => {
  for (const sample of cases) {
    const { reduced } = reduceLinear(sample.original, { workLimit: 20 + 3 * (sample.seed % 300) });
    expect({ seed: sample.seed, fault: faultOf(sample, reduced) }).toEqual({ seed: sample.seed, fault: null });
  }
});
