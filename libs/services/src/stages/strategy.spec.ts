import { parseProblem } from '@nint/problems/kinds';
import { settingsOf } from '@nint/runtime';
import { planJob, verifyPoint } from '../thread/job-steps';
import { packInstance } from '../thread/stored-problem';
import { StrategyStage } from './strategy';

const PACKING = 'Maximize\n 3 a + 2 b\nSubject To\n a + b <= 1\nBinaries\n a b\nEnd\n';

/** Plans a job whose reading took nine of its ten seconds, with the store in memory and the threads' work done here. */
async function planLate(afterPlanning: () => void) {
  const job = {
    model: packInstance(await parseProblem(PACKING, 'packing.lp')),
    settings: settingsOf({ timeLimit: 10, threads: 1 }),
    summary: { sense: 'max' },
    ...{ best: null, bound: null, conclusion: null, seconds: 9, pagedEvents: 0, events: [] },
    tasks: [{ status: 'running' }],
  };
  const pool = {
    keepWarm: () => pool,
    run: async (name, input, { onNews }) =>
      name === 'planJob' ? planJob(input, onNews).finally(afterPlanning) : verifyPoint(input),
  };
  const store = {
    objects: { get: async (bytes) => bytes, put: async () => ({ key: 'stored' }) },
    async update(_folder, change) {
      change(job);
      return job;
    },
  };
  const { signal } = new AbortController();
  const lease = { job, stopped: signal, leaving: signal, seconds: () => 9, secondsLeft: () => 1, stop: () => null };
  const stage = new StrategyStage({ store, pool: () => pool, settings: { threads: 1 }, log: console });
  await Promise.allSettled([stage.planJob(lease)]);
  return job;
}

test.each([
  ['ends', () => undefined],
  ['is cut short', () => Promise.reject(new Error('the time is up'))],
])('a job with little time left keeps the trivial solution when its planning %s', async (_, afterPlanning) => {
  const { best, events } = await planLate(afterPlanning);
  expect(best.objective).toBeLessThan(0);
  expect(events).toMatchObject([{ type: 'incumbent', incumbent: { source: 'stopgap', objective: -best.objective } }]);
});
