// 10,000 small jobs from 50 clients in five tenants, on a cluster of three NATS nodes, and then an overload.
//   npm run load [JOBS [SECONDS]]
import { runLoad, tellProgress as tell } from '@nint/e2e';

const CLIENTS = 50;
const LEAST_JOBS = 100;
const MAX_SECONDS = 1200;

const mebibytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(0);

async function main(): Promise<void> {
  const [jobs = 10_000, seconds = MAX_SECONDS] = process.argv.slice(2).map(Number);
  if (!Number.isSafeInteger(jobs) || jobs < LEAST_JOBS) throw new Error(`there must be ${LEAST_JOBS} jobs or more`);
  if (!Number.isSafeInteger(seconds) || seconds < 1) throw new Error('the seconds must be a positive whole number');
  const report = await runLoad({ seed: 1, jobs, clients: CLIENTS, seconds, tell });
  const { solved, jobsPerSecond, median, percentile99, footprints, brokerCost, refused, faults } = report;
  console.log(`${solved} jobs, ${jobsPerSecond.toFixed(1)} a second`);
  console.log(
    `from submission to result: median ${median.toFixed(0)} ms, 99th percentile ${percentile99.toFixed(0)} ms`,
  );
  for (const { name, early, late, isFlat, cpuSecondsPerJob } of footprints) {
    const memory = `${mebibytes(early)} MiB in the second quarter, ${mebibytes(late)} in the last`;
    console.log(`${name.padEnd(9)} ${memory}; ${(1000 * cpuSecondsPerJob).toFixed(1)} ms of CPU a job`);
    if (!isFlat) faults.push(`the memory of ${name} grows`);
  }
  console.log(
    `NATS      ${(1000 * brokerCost.cpuSeconds).toFixed(1)} ms of CPU and ${brokerCost.bytes.toFixed(0)} bytes a job`,
  );
  for (const [tenant, count] of Object.entries(refused))
    console.log(`overload by ${tenant}: ${count} RESOURCE_EXHAUSTED`);
  for (const fault of faults) console.log(`FAULT: ${fault}`);
  process.exitCode = faults.length === 0 ? 0 : 1;
}

void main();
