// 500 jobs on a cluster of three NATS nodes, while processes are killed, paused and restarted.
//   npm run faults [SEED]
import { allMishaps, runFaults } from '@nint/e2e';

const JOBS = 500;
const MAX_SECONDS = 600;

async function main(): Promise<void> {
  const seed = Number(process.argv[2] ?? 1);
  if (!Number.isSafeInteger(seed)) throw new Error('the seed must be a whole number');
  const tell = (line: string): void => console.log(`${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${line}`);
  const plan = { seed, jobs: JOBS, mishaps: allMishaps(seed), doubled: ['intake', 'strategy', 'solver'] as const };
  const { acknowledged, verified, takeovers, faults } = await runFaults({ ...plan, seconds: MAX_SECONDS, tell });
  for (const fault of faults) console.log(`FAULT: ${fault}`);
  tell(`${acknowledged} jobs acknowledged, ${verified} sound, ${takeovers} takeovers, ${faults.length} faults`);
  process.exitCode = faults.length === 0 ? 0 : 1;
}

void main();
