import { isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { bruteForce, randomProblem, timetabling } from '@nint/testing';
import { reduceLinear, workLimitFor } from './linear/reduce-linear';
import { postsolve } from './postsolve';
import { presolve } from './presolve';
import { REDUCTIONS } from './reductions';

test('the presolved problem has the optimum of the original, and postsolve leads to it', () => {
  const seen = { infeasible: 0, smaller: 0 };
  for (let seed = 0; seed < 600; seed++) {
    const shape = {
      binaries: 4,
      integers: 3,
      rows: 1 + (seed % 5),
      products: seed % 3,
      rowProducts: seed % 2,
      mayBeInfeasible: true,
    };
    const original = randomProblem(new Random(seed), shape);
    const expected = bruteForce(original);
    const presolved = presolve(original);
    const found = presolved && bruteForce(presolved.problem);
    expect({ seed, objective: found?.objective }).toEqual({
      seed,
      objective: expected ? expect.closeTo(expected.objective, 9) : undefined,
    });
    if (!presolved) seen.infeasible++;
    if (!found) continue;
    const x = postsolve(original, presolved.stack, found.x);
    expect([isFeasible(original, x), objectiveValue(original, x)]).toEqual([
      true,
      expect.closeTo(expected.objective, 9),
    ]);
    if (presolved.problem.variableCount < original.variableCount) seen.smaller++;
  }
  expect(Math.min(seen.infeasible, seen.smaller)).toBeGreaterThan(30);
});

test('a big M shrinks to what the row needs', () => {
  const builder = new ProblemBuilder();
  const [flow, open, link] = [
    builder.addVariable(0, 12),
    builder.addVariable(0, 1, true),
    builder.addRow(-Infinity, 0),
  ];
  builder.addLinear(link, flow, 1);
  builder.addLinear(link, open, -1e6);
  const reductions = REDUCTIONS.filter(({ scope }) => scope === 'row');
  expect([...reduceLinear(builder.build(), { reductions }).reduced.problem.rows.value]).toEqual([1, -12]);
});

test('an objective that a row defines is unfolded, and its variable comes back', () => {
  const builder = new ProblemBuilder();
  const [total, count, row] = [
    builder.addVariable(-Infinity, Infinity),
    builder.addVariable(1, 5, true),
    builder.addRow(4, 4),
  ];
  builder.addLinear(OBJECTIVE, total, 1);
  builder.addLinear(row, total, 2);
  builder.addLinear(row, count, -6);
  const original = builder.build();
  const { problem, stack } = presolve(original);
  expect([problem.variableCount, problem.offset]).toEqual([0, 5]);
  expect([...postsolve(original, stack, new Float64Array(0))]).toEqual([5, 1]);
});

test('a longer time limit buys more presolve, up to a point, and a small problem little', () => {
  const large = timetabling(new Random(1), 4);
  const [brief, usual, long, endless] = [1, 10, 60, Infinity].map((seconds) => workLimitFor(large, seconds));
  expect([brief < usual / 3, usual < long, long === endless]).toEqual([true, true, true]);
  expect(workLimitFor(randomProblem(new Random(1), { binaries: 4, rows: 2 }), 60)).toBeLessThan(brief / 10);
});
