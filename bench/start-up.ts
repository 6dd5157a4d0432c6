// Times `nint solve` on seeded ten-variable MILPs, from the start of the process to its exit.
// Run: npm run bench start-up
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '@nint/numerics';

const MODELS = 15;

/** Five binaries, three integers and two continuous variables, under four knapsack rows. */
function knapsackText(random: Random): string {
  const sum = (): string => Array.from({ length: 10 }, (_, j) => `${1 + random.below(30)} x${j}`).join(' + ');
  const rows = Array.from({ length: 4 }, () => `${sum()} <= ${80 + random.below(40)}`);
  return [
    'Maximize',
    sum(),
    'Subject To',
    ...rows,
    'Bounds',
    'x8 <= 1.5',
    'x9 <= 1.5',
    'Binary',
    'x0 x1 x2 x3 x4',
    'General',
    'x5 x6 x7',
    'End',
  ].join('\n');
}

function secondsOf(...words: string[]): number {
  const began = performance.now();
  if (spawnSync(process.execPath, words).status !== 0) throw new Error(`node ${words.join(' ')} failed.`);
  return Number(((performance.now() - began) / 1000).toFixed(3));
}

const folder = mkdtempSync(join(tmpdir(), 'nint-'));
const file = join(folder, 'model.lp');
const times = Array.from({ length: MODELS }, (_, seed) => {
  writeFileSync(file, knapsackText(new Random(seed)));
  return secondsOf(join(__dirname, 'cli.js'), 'solve', file);
}).sort((a, b) => a - b);
rmSync(folder, { recursive: true });
console.table([
  { 'median, s': times[MODELS >> 1], 'slowest, s': times[MODELS - 1], 'Node.js alone, s': secondsOf('-e', '0') },
]);
