import { isFeasible, lineDot, OBJECTIVE, objectiveValue, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { bruteForce } from '@nint/testing';
import { postsolve } from './postsolve';
import { presolve } from './presolve';
import { withRunningSums } from './running-sums';

const [JOBS, STARTS, PERIODS] = [3, 3, 6];

/** Jobs that share a resource, whose use is handed on from period to period. Unless they end, nothing cancels. */
function cumulative(random, { ends = true } = {}) {
  const builder = new ProblemBuilder();
  const signs = Array.from({ length: PERIODS }, () => random.pick([1, -1]));
  const balances = signs.map((sign, t) => builder.addRow(t === 0 ? -sign : 0, t === 0 ? -sign : 0));
  const add = (t, j, a) => t < PERIODS && builder.addLinear(balances[t], j, signs[t] * a);
  for (let job = 0; job < JOBS; job++) {
    const [choice, use, length] = [builder.addRow(1, 1), 1 + random.below(2), 1 + random.below(3)];
    for (let t = 0; t < STARTS; t++) {
      const j = builder.addVariable(0, 1, true);
      builder.addLinear(choice, j, 1);
      builder.addLinear(OBJECTIVE, j, random.below(9));
      add(t, j, use);
      if (ends) add(t + length, j, -use);
    }
  }
  for (let t = 0; t < PERIODS; t++) {
    const level = builder.addVariable(0, 4);
    add(t, level, -1);
    add(t + 1, level, 1);
  }
  return builder.build();
}

/** Every choice of starts, with the levels that the balances give it. */
function* schedules(problem) {
  for (let code = 0; code < STARTS ** JOBS; code++) {
    const x = new Float64Array(problem.variableCount);
    for (let job = 0; job < JOBS; job++) x[job * STARTS + (Math.floor(code / STARTS ** job) % STARTS)] = 1;
    for (let t = 0; t < PERIODS; t++) {
      const own = problem.rows.index.indexOf(JOBS * STARTS + t, problem.rows.start[t]);
      x[JOBS * STARTS + t] = (problem.rowLower[t] - lineDot(problem.rows, t, x)) / problem.rows.value[own];
    }
    yield x;
  }
}

test('running sums keep the solutions, and let presolve remove the levels', () => {
  const seen = new Set();
  for (let seed = 0; seed < 15; seed++) {
    const problem = cumulative(new Random(seed));
    const summed = withRunningSums(problem);
    expect(summed).not.toBe(problem);
    let optimum = Infinity;
    for (const x of schedules(problem)) {
      seen.add(isFeasible(problem, x));
      expect(isFeasible(summed, x)).toBe(isFeasible(problem, x));
      if (isFeasible(problem, x)) optimum = Math.min(optimum, objectiveValue(problem, x));
    }
    const presolved = presolve(problem);
    const best = presolved && bruteForce(presolved.problem);
    expect(best?.objective ?? Infinity).toBeCloseTo(optimum);
    if (best) expect(isFeasible(problem, postsolve(problem, presolved.stack, best.x))).toBe(true);
  }
  expect(seen.size).toBe(2);
});

test('a chain in which nothing cancels stays as it is', () => {
  const problem = cumulative(new Random(1), { ends: false });
  expect(withRunningSums(problem)).toBe(problem);
});
