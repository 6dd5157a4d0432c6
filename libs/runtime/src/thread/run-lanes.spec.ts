import { LpEngines } from '@nint/lp';
import { linearPart, OBJECTIVE, ProblemBuilder } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { bruteForce, facilityLocation, modelOf, randomProblem } from '@nint/testing';
import { solveOnThisThread } from './this-thread.fixture';

const solveHere = (problem, options, goal) => solveOnThisThread(modelOf(problem), options, goal);

/** Every value of the integers, with glpk.js for the rest. Products may hold integers only. */
async function optimumOf(problem) {
  if (!problem.integer.includes(0)) return bruteForce(problem);
  const program = (await LpEngines.load('glpk', new Clock())).openOnce(linearPart(problem));
  return bruteForce(problem, (x) => {
    const fixed = (bounds) => bounds.map((bound, j) => (problem.integer[j] ? x[j] : bound));
    program.setBounds(fixed(problem.lower), fixed(problem.upper));
    return program.solve(Infinity) === 'optimal'
      ? program.point().map((v, j) => (problem.integer[j] ? x[j] : v))
      : null;
  });
}

const SHAPES = {
  'a QUBO': { binaries: 10, rows: 0, products: 25 },
  'binary rows': { binaries: 10, rows: 4 },
  'general integers': { binaries: 3, integers: 4, rows: 4 },
  'mixed rows': { binaries: 4, integers: 1, continuous: 4, rows: 5 },
  'a quadratic objective': { binaries: 5, integers: 2, rows: 3, products: 10 },
  'a mixed quadratic objective': { binaries: 5, continuous: 3, rows: 4, products: 6 },
  'quadratic rows': { binaries: 5, integers: 2, rows: 4, products: 4, rowProducts: 3 },
};
const SEEDS = Array.from({ length: Number(process.env.NINT_TEST_SEEDS ?? 8) }, (_, seed) => seed);

describe.each(Object.entries(SHAPES))('on %s', (_, shape) => {
  test.each(['linear', 'binary', 'both'])('%s alone finds the optimum of brute force', async (strategy) => {
    for (const seed of SEEDS) {
      const problem = randomProblem(new Random(seed), shape);
      const { objective } = await optimumOf(problem);
      const result = await solveHere(problem, { strategy, penaltyOnly: true }, objective);
      expect({ seed, objective: result.objective }).toEqual({ seed, objective: expect.closeTo(objective, 5) });
    }
  });

  test.each([
    { lp: 'auto', presolve: true },
    { lp: 'highs', presolve: true },
    { lp: 'glpk', presolve: false },
  ])('the full plan proves what brute force finds, with %j', async (options) => {
    for (const seed of SEEDS) {
      const problem = randomProblem(new Random(1000 + seed), { ...shape, mayBeInfeasible: true });
      const optimum = await optimumOf(problem);
      const { status, objective } = await solveHere(problem, { ...options, workLimit: 5 });
      const expected = optimum
        ? { status: 'optimal', objective: expect.closeTo(optimum.objective, 5) }
        : { status: 'infeasible', objective: null };
      expect({ seed, status, objective }).toEqual({ seed, ...expected });
    }
  });
});

describe.each(['adaptive', 'geometric'])('under the %s schedule', (schedule) => {
  const problem = facilityLocation(new Random(3), 5, 6, false);
  const traceOf = async (strategy) => {
    const { trace, status } = await solveHere(problem, { strategy, schedule, penaltyOnly: true, workLimit: 0.05 });
    expect(status).toBe('feasible');
    expect(trace.length).toBeGreaterThan(5);
    expect(trace.filter(({ lane }) => !lane.startsWith(strategy))).toEqual([]);
    return trace;
  };

  test('linear keeps the integers whole, and weighs the rows', async () => {
    expect(
      (await traceOf('linear')).filter(({ fractionality, y, z }) => fractionality > 0 || z !== 0 || y <= 0),
    ).toEqual([]);
  });

  test('binary keeps the rows, and weighs the fractions', async () => {
    const trace = await traceOf('binary');
    expect(trace.filter(({ violation, y }) => violation > 1e-6 || y !== 0)).toEqual([]);
    expect(trace.some(({ fractionality, z }) => fractionality > 0.01 && z > 0)).toBe(true);
  });

  test('both lets go of both, under weights that rise', async () => {
    const trace = await traceOf('both');
    expect(trace.some(({ violation, fractionality }) => violation > 1e-3 && fractionality > 1e-3)).toBe(true);
    expect(trace[10].y).toBeGreaterThan(trace[0].y);
    expect(trace[10].z).toBeGreaterThan(trace[0].z);
  });
});

/** Variables as [lower, upper, integer, cost], and rows as [lower, coefficients, upper]. */
function problemOf(variables, rows, squares = []) {
  const builder = new ProblemBuilder();
  for (const [lower, upper, integer, cost] of variables)
    builder.addLinear(OBJECTIVE, builder.addVariable(lower, upper, integer), cost);
  for (const [lower, coefficients, upper] of rows) {
    const row = builder.addRow(lower, upper);
    coefficients.forEach((c, j) => builder.addLinear(row, j, c));
  }
  squares.forEach((c, j) => builder.addProduct(OBJECTIVE, j, j, c));
  return builder.build();
}

describe.each([true, false])('proofs, with presolve %s', (presolve) => {
  const INF = Infinity;
  const BINARY = [0, 1, true, 0];
  const outcome = async (problem) => {
    const { status, objective } = await solveHere(problem, { presolve, workLimit: 2 });
    return [status, objective];
  };

  test('an integer ray is unbounded', async () => {
    expect(
      await outcome(
        problemOf(
          [
            [0, INF, true, -1],
            [0, INF, true, 0],
          ],
          [[1, [2, -3], 1]],
        ),
      ),
    ).toEqual(['unbounded', null]);
  });

  test('an unbounded relaxation with no integer point is infeasible', async () => {
    const oddCycle = [
      [1, [1, 1, 0], 1],
      [1, [0, 1, 1], 1],
      [1, [1, 0, 1], 1],
    ];
    expect(await outcome(problemOf([BINARY, BINARY, BINARY, [0, INF, false, -1]], oddCycle))).toEqual([
      'infeasible',
      null,
    ]);
  });

  test('a concave objective falls without end', async () => {
    expect(await outcome(problemOf([BINARY, [0, INF, false, 1]], [[1, [1, 1], INF]], [0, -1]))).toEqual([
      'unbounded',
      null,
    ]);
  });

  test('a big M does not let a switch stay off', async () => {
    const problem = problemOf(
      [
        [0, 1, true, 7],
        [0, INF, false, 0],
        [0, INF, false, 40],
      ],
      [
        [0.25, [0, 1, 1], INF],
        [-INF, [-1e8, 1, 0], 0],
      ],
    );
    expect(await outcome(problem)).toEqual(['optimal', 7]);
  });

  test('a convex QP is proved optimal', async () => {
    const problem = problemOf(
      [
        [-INF, INF, false, 0],
        [-INF, INF, false, 0],
      ],
      [[3, [1, 1], INF]],
      [1, 2],
    );
    expect(await outcome(problem)).toEqual(['optimal', expect.closeTo(6, 5)]);
  });

  test('tiny costs are still told apart', async () => {
    const problem = problemOf(
      [
        [0, 9, true, 3e-8],
        [0, 9, true, 5e-8],
      ],
      [[11, [2, 4], INF]],
    );
    expect(await outcome(problem)).toEqual(['optimal', expect.closeTo(15e-8, 12)]);
  });
});
