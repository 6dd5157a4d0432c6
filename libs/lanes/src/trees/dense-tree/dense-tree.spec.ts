import { loadHighs, runMip, TableauMemory } from '@nint/lp';
import { indexProblem, isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder, roundedPoint } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { facilityLocation } from '@nint/testing';
import { cutoffBelow } from './cutoff';
import { DenseTree } from './dense-tree';

const memory = new TableauMemory();

function denseOptimum(problem, seed) {
  const below = cutoffBelow(problem);
  let best = Infinity;
  const onSolution = (x) => {
    expect(isFeasible(problem, roundedPoint(problem, x))).toBe(true);
    best = Math.min(best, objectiveValue(problem, x));
  };
  const task = { problem, memory, clock: new Clock(), random: new Random(seed), cutoff: () => below(best), onSolution };
  for (const tree = new DenseTree(task); tree.advance(););
  return best;
}

function highsOptimum(highs, problem) {
  let best = Infinity;
  const onSolution = (x) => (best = Math.min(best, objectiveValue(problem, x)));
  const run = { options: { mip_rel_gap: 0 }, nextStart: () => null, onSolution, goOn: () => true };
  runMip(highs, indexProblem(problem), new Clock(), run);
  return best;
}

/** Binaries, integers and continuous variables, some without bounds, under equalities, inequalities and ranges. */
function mixedProblem(random) {
  const builder = new ProblemBuilder();
  const point = Array.from({ length: 4 + random.below(16) }, (_, j) => {
    const [lower, upper, whole] = random.pick([
      [0, 1, true],
      [0, 1, true],
      [-3, 6, true],
      [0, Infinity, true],
      [-2, 2.5, false],
      [0, Infinity, false],
    ]);
    builder.addVariable(lower, upper, whole || j === 0);
    builder.addLinear(OBJECTIVE, j, random.below(20) - (upper < Infinity ? 10 : 0));
    if (j === 0 && !whole) builder.upper[0] = 2;
    return random.below(2);
  });
  for (let rows = 1 + random.below(8); rows > 0; rows--) {
    const terms = point.map(() => (random.next() < 0.5 ? random.below(19) - 9 : 0));
    const activity = terms.reduce((sum, a, j) => sum + a * point[j], 0) + (random.next() < 0.05 ? 0.5 : 0);
    const [below, above] = random.pick([
      [0, 0],
      [Infinity, 2],
      [1, Infinity],
      [2, 3],
    ]);
    const row = builder.addRow(activity - below, activity + above);
    terms.forEach((a, j) => builder.addLinear(row, j, a));
  }
  builder.offset = 7;
  return builder.build();
}

describe('the dense tree', () => {
  let highs;
  beforeAll(async () => (highs = await loadHighs()));

  const expectAgreement = (problem, seed) => {
    const [found, optimum] = [denseOptimum(problem, seed), highsOptimum(highs, problem)];
    if (optimum === Infinity) expect(found).toBe(Infinity);
    else expect(Math.abs(found - optimum)).toBeLessThan(1e-4 * Math.max(1, Math.abs(optimum)));
  };

  it('reaches the optimum that HiGHS proves on mixed problems', () => {
    for (let seed = 0; seed < 80; seed++) expectAgreement(mixedProblem(new Random(seed)), seed);
  });

  it('does so on facility location, where rows outnumber columns', () => {
    for (let seed = 0; seed < 4; seed++)
      expectAgreement(facilityLocation(new Random(seed), 8, 10, seed % 2 === 0), seed);
  });
});

describe('a cutoff', () => {
  const problemWith = (costs, whole) => {
    const builder = new ProblemBuilder();
    for (const cost of costs) builder.addLinear(OBJECTIVE, builder.addVariable(0, 5, whole), cost);
    return builder.build();
  };

  it('lies nearly a whole step below, where the objective moves in steps', () => {
    expect(cutoffBelow(problemWith([6, -9], true))(30)).toBeCloseTo(27.15);
  });

  it('lies just below, where it does not', () => {
    expect(cutoffBelow(problemWith([6, -9], false))(30)).toBeCloseTo(30, 2);
    expect(cutoffBelow(problemWith([6, 0.5], true))(30)).toBeCloseTo(30, 2);
  });
});
