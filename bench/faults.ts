// A store that fills up, and then 2,000 jobs while processes are killed, paused, restarted and cut off from each other.
// Both run on a cluster of three NATS nodes.
//   npm run faults [SEED]
import { allMishaps, runAsCommand, runFaults, runFullStore } from '@nint/e2e';

const JOBS = 2000;
const NODES = 3;
const MAX_SECONDS = 1200;

runAsCommand(async (tell) => {
  const seed = Number(process.argv[2] ?? 1);
  if (!Number.isSafeInteger(seed)) throw new Error('the seed must be a whole number');
  const ofStore = await runFullStore(NODES, tell).catch((error: Error) => [error.message]);
  const plan = { seed, jobs: JOBS, mishaps: allMishaps(seed), doubled: ['intake', 'strategy', 'solver'] as const };
  const { acknowledged, verified, notified, repeats, takeovers, faults } = await runFaults({
    ...plan,
    seconds: MAX_SECONDS,
    tell,
  });
  tell(`${acknowledged} jobs acknowledged, ${verified} sound, ${takeovers} takeovers`);
  tell(`${notified} webhooks arrived, and ${repeats} again`);
  return [...ofStore, ...faults];
});
