import { Random } from '@nint/numerics';
import { facilityLocation, modelOf } from '@nint/testing';
import { solveOnThisThread } from './this-thread.fixture';

// Large enough for both relaxations to run on PDHG.
const MODEL = modelOf(facilityLocation(new Random(1), 12, 60, true));

test.each([
  ['binary', {}],
  ['binary', { schedule: 'geometric' }],
  ['both', {}],
  ['both', { penalty: 'squared' }],
])('%s with %j comes near the LP bound, and its integers become whole as z rises', async (method, options) => {
  const { objective, bound, trace } = await solveOnThisThread(MODEL, {
    lanes: [method, 'relaxation-bound'],
    presolve: false,
    workLimit: 0.04,
    ...options,
  });
  expect(objective).toBeLessThan(1.1 * bound);
  // A simplex stage would hold the rows.
  expect(trace.some(({ violation }) => violation > 1e-4)).toBe(true);
  expect(trace[0].fractionality).toBeGreaterThan(0.1);
  expect(trace.find(({ fractionality }) => fractionality < 0.02).z).toBeGreaterThan(trace[0].z);
});
