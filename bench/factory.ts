// A generated factory with calendars, setups and due dates: the time and memory to its first schedule, at its size and at
// ten times that, and its weighted tardiness at the time limit beside that of three dispatching rules.
// Run: npm run bench factory [TASKS [SECONDS [THREADS]]]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dispatchingCosts, readShop } from '@nint/problems/shop';
import { generatedFactory } from '@nint/testing';

/** Solves in a process of its own, from whose start the seconds count. With no time limit, it ends at the first schedule. */
const SOLVE = `
const [file, timeLimit, threads] = process.argv.slice(1).map((word, k) => (k > 0 ? Number(word) || undefined : word));
const [stop, megabytes] = [new AbortController(), () => Math.round(process.resourceUsage().maxRSS / 1024)];
let first;
const onProgress = ({ event }) => {
  if (event !== 'incumbent') return;
  first ??= { firstSeconds: Math.round(performance.now()) / 1000, firstMiB: megabytes() };
  if (!timeLimit) stop.abort();
};
require('nint').solveFile(file, { timeLimit, threads, signal: stop.signal, onProgress })
  .then(({ objective }) => console.log(JSON.stringify({ ...first, peakMiB: megabytes(), objective })));`;

async function main([tasks = 5000, seconds = 30, threads = 0]: number[]): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'nint-'));
  const solved = (count: number, limit: number): Record<string, number> => {
    const file = join(folder, `${count}.json`);
    writeFileSync(file, JSON.stringify(generatedFactory(count)));
    return {
      tasks: count,
      ...JSON.parse(
        execFileSync(process.execPath, ['-e', SOLVE, file, String(limit), String(threads)], { encoding: 'utf8' }),
      ),
    };
  };
  const [small, large] = [solved(tasks, seconds), solved(10 * tasks, 0)];
  const rules = dispatchingCosts((await readShop(join(folder, `${tasks}.json`))).shop);
  rmSync(folder, { recursive: true });
  console.table([small, large]);
  console.table([{ ...rules, nint: small.objective }]);
  console.log(
    `Weighted tardiness over that of the best rule: ${(small.objective / Math.min(...Object.values(rules))).toFixed(2)}`,
  );
  console.log(
    `Time to the first schedule at ten times the size: ${(large.firstSeconds / small.firstSeconds).toFixed(1)} times`,
  );
}

void main(process.argv.slice(2).map(Number));
