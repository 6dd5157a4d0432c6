import { isFeasible, type LinearProgram, objectiveValue, type Problem } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { arbitraryProgram, feasibleProgram, problemOf } from '@nint/testing';
import type { Highs } from 'highs';
import { LpEngines } from './engines';
import { type Glpk, GlpkLp, loadGlpk } from './glpk-lp';
import { HighsLp } from './highs-lp';
import { loadHighs } from './highs-runtime';

let highs: Highs;
let glpk: Glpk;

beforeAll(async () => {
  [highs, glpk] = await Promise.all([loadHighs(), loadGlpk()]);
});

const onHighs = (problem: Problem, clock = new Clock()): LinearProgram => new HighsLp(highs, problem, clock);
const onGlpk = (problem: Problem, clock = new Clock()): LinearProgram => new GlpkLp(glpk, problem, clock);

function expectSameOutcome(problem: Problem, program: LinearProgram, reference: LinearProgram): string {
  const status = program.solve(Infinity);
  expect(status).toBe(reference.solve(Infinity));
  if (status === 'optimal') {
    expect(isFeasible(problem, program.point())).toBe(true);
    expect(objectiveValue(problem, program.point())).toBeCloseTo(objectiveValue(problem, reference.point()), 5);
  }
  reference.dispose();
  return status;
}

describe('glpk.js against HiGHS', () => {
  it('agrees on optimal, infeasible and unbounded programs', () => {
    const random = new Random(1);
    const seen = new Set<string>();
    for (let trial = 0; trial < 600; trial++) {
      const problem = arbitraryProgram(random);
      seen.add(expectSameOutcome(problem, onGlpk(problem), onHighs(problem)));
    }
    expect([...seen].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
  });

  it('agrees on reduced costs', () => {
    const problem = feasibleProgram(new Random(2), 30, 12).build();
    const [first, second] = [onGlpk(problem), onHighs(problem)];
    expectSameOutcome(problem, first, second);
    first.reducedCosts().forEach((value, j) => expect(value).toBeCloseTo(second.reducedCosts()[j], 6));
  });
});

describe.each([
  ['HiGHS', onHighs],
  ['glpk.js', onGlpk],
])('%s', (_, open) => {
  it('gives after each change what a cold solve gives', () => {
    const random = new Random(3);
    for (let trial = 0; trial < 30; trial++) {
      const original = trial % 3 ? arbitraryProgram(random) : feasibleProgram(random, 20, 10).build();
      const warm = open(original);
      let problem = original;
      for (let change = 0; change < 12; change++) {
        const kind = random.below(3);
        if (kind === 0) problem = { ...problem, cost: problem.cost.map(() => random.below(9) - 4) };
        if (kind === 1) problem = { ...problem, upper: original.upper.map((high) => high - random.below(5) / 4) };
        if (kind === 2) problem = { ...problem, rowUpper: original.rowUpper.map((high) => high + random.below(3)) };
        warm.setCosts(problem.cost);
        warm.setBounds(problem.lower, problem.upper);
        warm.setRowBounds(problem.rowLower, problem.rowUpper);
        expectSameOutcome(problem, warm, onHighs(problem));
      }
      warm.dispose();
    }
  });

  it('finishes in short spans, and repeats exactly on a counted clock', () => {
    const problem = feasibleProgram(new Random(4), 300, 200).build();
    const run = (): { stops: number; now: number; point: Float64Array } => {
      const clock = new Clock(true);
      const program = open(problem, clock);
      let stops = 0;
      while (program.solve(5e-4) === 'stopped' && stops < 200) stops++;
      program.dispose();
      return { stops, now: clock.now(), point: program.point() };
    };
    const first = run();
    expect(first.stops).toBeGreaterThan(0);
    expect(isFeasible(problem, first.point)).toBe(true);
    expect(run()).toEqual(first);
  });

  it('stops when a wall clock has no time left', () => {
    const program = open(feasibleProgram(new Random(4), 300, 200).build());
    expect(program.solve(0)).toBe('stopped');
    expect(program.solve(Infinity)).toBe('optimal');
    program.dispose();
  });
});

it('fails, without throwing, while HiGHS refuses the data', () => {
  const program = onHighs(problemOf([[0, 1]], [[-1, 0]]));
  expect(program.solve(1)).toBe('optimal');
  program.setCosts(Float64Array.of(NaN));
  expect(program.solve(1)).toBe('failed');
  program.setCosts(Float64Array.of(1));
  expect(program.solve(1)).toBe('optimal');
  expect(program.point()[0]).toBe(0);
  program.dispose();
});

it.each([
  ['auto', GlpkLp, HighsLp, HighsLp],
  ['glpk', GlpkLp, GlpkLp, GlpkLp],
  ['highs', HighsLp, HighsLp, HighsLp],
] as const)('chooses the engine under %s', async (choice, forSmall, forLarge, forRepeated) => {
  const engines = await LpEngines.load(choice, new Clock());
  const small = feasibleProgram(new Random(5), 5, 3).build();
  expect(engines.openOnce(small)).toBeInstanceOf(forSmall);
  expect(engines.openOnce(feasibleProgram(new Random(5), 3000, 2000).build())).toBeInstanceOf(forLarge);
  expect(engines.openRepeated(small)).toBeInstanceOf(forRepeated);
});
