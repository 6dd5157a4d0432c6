// Times `nint replan` on the sample ward after one sick call, from the start of the process to its exit; and for each
// roster that is named, the time to its first legal schedule and the memory used until then.
// Run: npm run bench rosters [FILE...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Result } from '@nint/runtime';

const WARD = join(__dirname, '..', 'examples', 'ward');
const CALLS = 8;
/** Ends the solve at its first solution. */
const FIRST_SCHEDULE = `
const stop = new AbortController();
require('nint').solveFile(process.argv[1], { signal: stop.signal, onProgress({ event }) {
  if (event !== 'incumbent') return;
  console.log(JSON.stringify([performance.now() / 1000, process.resourceUsage().maxRSS / 1024]));
  stop.abort();
} });`;

function node(...words: string[]): string {
  return execFileSync(process.execPath, words, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
}

function nint(...words: string[]): Result {
  return JSON.parse(node(join(__dirname, 'cli.js'), ...words, '--json')) as Result;
}

function replans(): object[] {
  const folder = mkdtempSync(join(tmpdir(), 'nint-'));
  const published = join(folder, 'published.json');
  const shifts = nint('solve', WARD, '--time-limit', '3', '--output', published).schedule?.assignments ?? [];
  const rows = Array.from({ length: CALLS }, (_, k) => {
    const { employee, day } = shifts[Math.floor(((k + 0.5) * shifts.length) / CALLS)];
    const began = performance.now();
    const result = nint('replan', WARD, published, '--sick', `${employee}:${day}`, '--frozen-before', String(day));
    const seconds = Number(((performance.now() - began) / 1000).toFixed(2));
    return {
      sick: employee,
      day,
      seconds,
      status: result.status,
      changes: result.changes?.length,
      cost: result.objective,
    };
  });
  rmSync(folder, { recursive: true });
  return rows;
}

function firstSchedule(file: string): object {
  const [seconds, memory] = JSON.parse(node('--eval', FIRST_SCHEDULE, file)) as number[];
  return { file: basename(file), 'first legal, s': Number(seconds.toFixed(2)), 'memory, MiB': Math.round(memory) };
}

const files = process.argv.slice(2);
console.table(files.length > 0 ? files.map(firstSchedule) : replans());
