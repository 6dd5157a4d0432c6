// The short forms of `npm run faults` and `npm run load`. They run side by side, since the first mostly waits.
import { runFaults } from './faults';
import { runFullStore } from './full-store';
import { runLoad } from './load';

// The built package's client: that of the source finds its parts only in a bundle.
jest.mock('@nint/client', () => jest.requireActual('nint'));

test.concurrent(
  'no job is lost when the leader of a cluster is killed, a service too, and all are restarted',
  async () => {
    const mishaps = ['kill leader', 'kill service', 'rolling restart'] as const;
    const report = await runFaults({ seed: 1, jobs: 30, mishaps, doubled: [], seconds: 240 });
    expect(report).toMatchObject({ acknowledged: 30, verified: 30, notified: 30, faults: [] });
  },
  400_000,
);

test.concurrent(
  'many clients in several tenants lose no job, and overload is refused',
  async () => {
    const report = await runLoad({ seed: 1, jobs: 80, clients: 10, seconds: 240 });
    expect(report).toMatchObject({ solved: 80, faults: [] });
    expect(report.footprints.map(({ late }) => late > 0)).toEqual([true, true, true, true]);
  },
  400_000,
);

test.concurrent(
  'a store that fills refuses new jobs first, then shows in health, and recovers',
  async () => expect(await runFullStore(1)).toEqual([]),
  400_000,
);
