import { indexProblem, isFeasible, objectiveValue } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { scale } from '@nint/presolve';
import { bruteForce, randomProblem } from '@nint/testing';
import { penaltySearch } from '../penalty-search';
import { ChainEngine } from './chain-engine';

test('the search reaches the optimum of brute force through equalities and general integers, and reports it truly', () => {
  for (let seed = 0; seed < 25; seed++) {
    const problem = indexProblem(randomProblem(new Random(seed), { binaries: 7, integers: 4, rows: 7 }));
    const optimum = bruteForce(problem).objective;
    const clock = new Clock(true);
    const context = { problem, scaling: scale(problem), random: new Random(seed), clock, incumbent: () => null };
    let best = Infinity;
    for (const { candidates } of penaltySearch(new ChainEngine(context, () => problem.lower))) {
      for (const { x, objective } of candidates.filter((candidate) => candidate.objective !== undefined)) {
        expect(isFeasible(problem, x)).toBe(true);
        expect(objective).toBeCloseTo(objectiveValue(problem, x), 6);
        best = Math.min(best, objective);
      }
      if (best <= optimum + 1e-9 || clock.now() > 0.5) break;
    }
    expect([seed, best]).toEqual([seed, expect.closeTo(optimum, 6)]);
  }
});
