import { indexProblem, isFeasible, OBJECTIVE, ProblemBuilder } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { detectStructure, scale } from '@nint/presolve';
import { bruteForce, randomProblem } from '@nint/testing';
import { FixPropagateRepair } from './fix-propagate-repair';
import { blindAttempt, FIRST_ATTEMPTS, guidedAttempt } from './portfolio';

function contextOf(plain) {
  const problem = indexProblem(plain);
  const guidance = { structure: detectStructure(problem), scaling: scale(problem) };
  return { problem, ...guidance, random: new Random(1), clock: new Clock(true) };
}

test('an attempt is consistent exactly when its point is feasible, and some attempt is where brute force finds a point', () => {
  for (let seed = 0; seed < 60; seed++) {
    const problem = randomProblem(new Random(seed), { binaries: 8, integers: 3, rows: 7, mayBeInfeasible: seed > 40 });
    const context = contextOf(problem);
    const search = new FixPropagateRepair(context);
    const fixings = Array.from({ length: FIRST_ATTEMPTS + 3 }, (_, turn) => search.run(blindAttempt(context, turn)));
    for (const { x, consistent } of fixings) expect([seed, consistent]).toEqual([seed, isFeasible(problem, x)]);
    expect([seed, fixings.some(({ consistent }) => consistent)]).toEqual([seed, bruteForce(problem) !== null]);
  }
});

test('a guide that is a solution is kept', () => {
  for (let seed = 0; seed < 20; seed++) {
    const problem = randomProblem(new Random(seed), { binaries: 8, integers: 3, rows: 7 });
    const context = contextOf(problem);
    const { x } = bruteForce(problem);
    const fixing = new FixPropagateRepair(context).run(guidedAttempt(context, Float64Array.from(x)));
    expect(Array.from(fixing.x, (value) => value + 0)).toEqual(Array.from(x, (value) => value + 0));
  }
});

test('an order of jobs that goes round in a circle is seen through its unbounded start times', () => {
  const builder = new ProblemBuilder();
  const starts = [0, 1, 2].map(() => builder.addVariable(0, Infinity, false));
  for (const job of starts) {
    const [before, row] = [builder.addVariable(0, 1, true), builder.addRow(1 - 1e6, Infinity)];
    builder.addLinear(OBJECTIVE, before, -1);
    builder.addLinear(row, (job + 1) % 3, 1);
    builder.addLinear(row, job, -1);
    builder.addLinear(row, before, -1e6);
  }
  const context = contextOf(builder.build());
  const { x, consistent } = new FixPropagateRepair(context).run(blindAttempt(context, 1));
  expect([consistent, x[3] + x[4] + x[5]]).toEqual([true, 2]);
});
