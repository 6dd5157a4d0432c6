import { Pdhg } from '@nint/lp';
import { indexProblem, isFeasible, objectiveValue } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { scale } from '@nint/presolve';
import { bruteForce, randomProblem } from '@nint/testing';
import { penaltySearch } from '../penalty-search';
import { ChainEngine } from './chain-engine';

function estimateOf(problem) {
  const pdhg = new Pdhg(problem, new Clock(true));
  pdhg.advance(500);
  return { x: pdhg.point(), reducedCosts: pdhg.reducedCosts(), duals: pdhg.duals() };
}

test.each([
  ['blind', () => null],
  ['guided by the relaxation', estimateOf],
])('%s, the search reaches the optimum of brute force and reports it truly', (_, estimateFor) => {
  for (let seed = 0; seed < 25; seed++) {
    const problem = indexProblem(randomProblem(new Random(seed), { binaries: 7, integers: 4, rows: 7 }));
    const optimum = bruteForce(problem).objective;
    const clock = new Clock(true);
    const context = { problem, scaling: scale(problem), random: new Random(seed), clock, incumbent: () => null };
    const estimate = estimateFor(problem);
    const engine = new ChainEngine(context, { freshPoint: () => problem.lower, estimate: () => estimate });
    let best = Infinity;
    for (const { candidates } of penaltySearch(engine)) {
      for (const { x, objective } of candidates.filter((candidate) => candidate.objective !== undefined)) {
        expect(isFeasible(problem, x)).toBe(true);
        expect(objective).toBeCloseTo(objectiveValue(problem, x), 6);
        best = Math.min(best, objective);
      }
      if (best <= optimum + 1e-9 || clock.now() > 1) break;
    }
    expect([seed, best]).toEqual([seed, expect.closeTo(optimum, 6)]);
  }
});
