import { expandPoint, indexProblem, isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder } from '@nint/model';
import { Clock, Random, range } from '@nint/numerics';
import { bruteForce, timetabling } from '@nint/testing';
import { contextFor } from '../context.fixture';
import { Centre } from './centre';
import { Cutter } from './cut-out';
import { NeighbourhoodSearch, OPERATORS, SUB_SOLVERS } from './neighbourhood-search';
import { constraintGraph } from './operators/links';
import { Patch } from './operators/patch';
import { growPatch } from './operators/structural';
import { SearchSpace } from './search-space';
import { nearestBelow, presolved } from './sub-problem';

/** A small knapsack of several rows, which presolve cannot settle, with its best solution and its worst. */
function sample(seed) {
  const random = new Random(seed);
  const builder = new ProblemBuilder();
  const items = range(0, 9).map((k) => builder.addVariable(0, k < 7 ? 1 : 2, true));
  for (const j of items) builder.addLinear(OBJECTIVE, j, -10 - random.below(20));
  for (const row of [builder.addRow(-Infinity, 70), builder.addRow(30, 80), builder.addRow(20, 75)])
    for (const j of items) builder.addLinear(row, j, 3 + random.below(25));
  const problem = indexProblem(builder.build());
  const worst = bruteForce({ ...problem, cost: problem.cost.map((c) => -c) }).x;
  return { problem, best: bruteForce(problem), worst };
}
const SAMPLES = range(0, 15).map(sample);
const centreAt = (problem, x, clock = new Clock(true)) => new Centre(problem, problem.integer, clock, x);

test('a centre that has moved has the sums of one that began there', () => {
  const sums = ({ activity, movers, gainers, objective, nonzeros, costly }) => [
    [...activity].map((value) => Math.round(1e6 * value) + 0),
    [movers, gainers, objective],
    [nonzeros, costly].map(({ items, size }) => items.slice(0, size).sort()),
  ];
  for (const { problem, best, worst } of SAMPLES) {
    const centre = centreAt(problem, worst);
    centre.moveTo(best.x);
    expect(sums(centre)).toEqual(sums(centreAt(problem, best.x)));
  }
});

test('a neighbourhood has the optimum of the whole problem with the other variables fixed', () => {
  for (const [seed, { problem, worst }] of SAMPLES.entries()) {
    const cutter = new Cutter(problem, new Clock(true));
    for (const count of [2, 6]) {
      const free = new Random(seed).shuffle(Int32Array.from(range(0, problem.variableCount))).slice(0, count);
      const fixed = (bounds) => bounds.map((bound, j) => (free.includes(j) ? bound : worst[j]));
      const expected = bruteForce({ ...problem, lower: fixed(problem.lower), upper: fixed(problem.upper) });
      const found = bruteForce(cutter.cut(centreAt(problem, worst), free, null));
      expect(found.objective).toBeCloseTo(expected.objective, 9);
      expect(isFeasible(problem, expandPoint({ kept: free, fixed: worst }, found.x))).toBe(true);
    }
  }
});

test('in a model eight times as large, a patch takes about the same work to grow and cut out', async () => {
  const works = [];
  for (const faculties of [2, 16]) {
    const context = await contextFor(timetabling(new Random(1), faculties));
    const { problem, clock } = context;
    const space = new SearchSpace(context, context.rounder, null);
    const centre = centreAt(problem, problem.lower, clock);
    const [around, cutter] = [{ space, centre, patch: new Patch(space, centre) }, new Cutter(problem, clock)];
    const began = clock.now();
    for (let k = 0; k < 20; k++) cutter.cut(centre, growPatch(around, constraintGraph(around), 200), null);
    works.push(clock.now() - began);
  }
  expect(works[1]).toBeLessThan(1.5 * works[0]);
});

test.each(SUB_SOLVERS.map((solver) => [solver.name, solver]))(
  'after its presolve, the sub-solver "%s" closes at the optimum of brute force',
  async (_, solver) => {
    let searches = 0;
    for (const { problem, best, worst } of SAMPLES) {
      const context = await contextFor(problem);
      const sub = presolved({ problem, start: worst, expand: (x) => x }, solver.presolve, context.clock);
      const onSolution = (x) => context.offer(sub.expand(x));
      onSolution(sub.start);
      if (sub.problem.integer.includes(1)) {
        const cutoff = context.incumbent().objective - 1e-6;
        expect(solver.open(context)({ ...sub, isStartFeasible: true, cutoff, seconds: 1, onSolution })).toBe('closed');
        searches++;
      }
      expect(context.incumbent().objective).toBeCloseTo(best.objective, 6);
    }
    expect(searches).toBeGreaterThanOrEqual(10);
  },
);

test.each(OPERATORS.map((operator) => [operator.name, operator]))(
  'the operator "%s" alone leads from the worst solution to a better one',
  async (_, operator) => {
    for (const { problem, best, worst } of SAMPLES.slice(0, 4)) {
      const pool = { solutions: () => [best, best], bounds: () => null, relaxedPoint: () => null };
      const context = { ...(await contextFor(problem)), pool };
      context.offer(worst);
      const space = new SearchSpace(context, context.rounder, { x: best.x, reducedCosts: problem.cost });
      const search = new NeighbourhoodSearch(space, worst, [{ ...operator, applies: () => true }]);
      for (let step = 0; step < 10; step++) search.step();
      expect(context.incumbent().objective).toBeLessThan(objectiveValue(problem, worst));
    }
  },
);

test('the optimum of a proximity problem is a better solution, and no better one is nearer', () => {
  for (const { problem, best, worst } of SAMPLES.slice(0, 8)) {
    const cutoff = (objectiveValue(problem, worst) + best.objective) / 2;
    const distance = (x) =>
      x.filter((value, j) => problem.lower[j] === 0 && problem.upper[j] === 1 && value !== worst[j]).length;
    const { x } = bruteForce(nearestBelow(problem, worst, cutoff));
    expect(isFeasible(problem, x)).toBe(true);
    expect(objectiveValue(problem, x)).toBeLessThanOrEqual(cutoff + 1e-6);
    expect(distance(x)).toBeLessThanOrEqual(distance(best.x));
  }
});
