import { Random } from '@nint/numerics';
import { bruteForce, facilityLocation, modelOf, randomProblem } from '@nint/testing';
import { solveOnThisThread } from './this-thread.fixture';

const alone = (problem, method, goal) =>
  solveOnThisThread(modelOf(problem), { lanes: [method], presolve: false, workLimit: 0.02 }, goal);

test('learning proves an integer model optimal or infeasible, in exact arithmetic', async () => {
  const seen = new Set();
  for (let seed = 0; seed < 20; seed++) {
    const problem = randomProblem(new Random(seed), {
      binaries: 7,
      integers: 2,
      rows: 6,
      mayBeInfeasible: seed % 2 === 0,
    });
    const optimum = bruteForce(problem)?.objective ?? null;
    const { status, objective, proof } = await alone(problem, 'learning');
    expect([status, objective, proof]).toEqual([
      optimum === null ? 'infeasible' : 'optimal',
      optimum,
      { kind: 'exact' },
    ]);
    seen.add(status);
  }
  expect(seen.size).toBe(2);
});

test('learning claims nothing of a model with continuous variables', async () => {
  const { status, bound } = await alone(facilityLocation(new Random(1), 3, 4, true), 'learning');
  expect([status, bound]).toEqual(['feasible', null]);
});

test('its neighbourhoods reach the optimum, and claim nothing', async () => {
  for (let seed = 0; seed < 5; seed++) {
    const problem = randomProblem(new Random(seed), { binaries: 10, integers: 2, rows: 5 });
    const { objective } = bruteForce(problem);
    expect(await alone(problem, 'learning-neighbourhoods', objective)).toMatchObject({ status: 'feasible', objective });
  }
});
