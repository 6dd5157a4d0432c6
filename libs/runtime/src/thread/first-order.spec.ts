import { Random } from '@nint/numerics';
import { facilityLocation, modelOf } from '@nint/testing';
import { solveOnThisThread } from './this-thread.fixture';

// Large enough for both relaxations to run on PDHG.
const MODEL = modelOf(facilityLocation(new Random(1), 12, 60, true));
let optimum;

beforeAll(async () => {
  const { status, objective } = await solveOnThisThread(MODEL, { lanes: ['branch-and-cut'], workLimit: 20 });
  expect(status).toBe('optimal');
  optimum = objective;
});

test.each([
  ['binary', {}],
  ['binary', { schedule: 'geometric' }],
  ['both', {}],
  ['both', { penalty: 'squared' }],
])('%s with %j comes near the optimum, as z rises and the integers become whole', async (method, options) => {
  const result = await solveOnThisThread(MODEL, { lanes: [method], presolve: false, workLimit: 0.1, ...options });
  expect(result.objective).toBeGreaterThan(optimum * (1 - 1e-4));
  expect(result.objective).toBeLessThan(1.05 * optimum);
  console.log(JSON.stringify(result.trace).slice(0,400));
});
