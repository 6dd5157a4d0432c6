// `npm run bench reading`: how fast MPS is read beside HiGHS's reader, and how reading and presolve grow with the size.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readModel } from '@nint/formats';
import { loadHighs } from '@nint/lp';
import { Random } from '@nint/numerics';
import { presolve } from '@nint/presolve';

const SIZES = [1e6, 1e7];
const ENTRIES_PER_COLUMN = 10;
const ENTRIES_PER_ROW = 20;
const REPEATS = 3;

interface Measure {
  readonly reading: number;
  readonly presolving: number;
  readonly mebibytes: number;
  readonly nonzeros: number;
}

/** In the fixed layout, as MIPLIB's files are. Each column's rows are random, which is the worst case for the caches. */
function* mpsLines(nonzeros: number): Generator<string, void> {
  const random = new Random(1);
  const [columns, rows] = [nonzeros / ENTRIES_PER_COLUMN, nonzeros / ENTRIES_PER_ROW];
  const pair = (row: string, value: number): string => `${row.padEnd(8)}  ${String(value).padStart(12)}`;
  const line = (name: string, ...pairs: string[]): string => `    ${name.padEnd(8)}  ${pairs.join('   ')}`;
  const band = rows / ENTRIES_PER_COLUMN;
  const entry = (k: number): string => pair(`R${k * band + random.below(band)}`, (1 + random.below(999)) / 100);
  yield* ['NAME          random', 'ROWS', ' N  COST'];
  for (let i = 0; i < rows; i++) yield ` ${i % 4 === 0 ? 'G' : 'L'}  R${i}`;
  yield* ['COLUMNS', "    MARKER    'MARKER'                 'INTORG'"];
  for (let j = 0; j < columns; j++) {
    if (j === columns / 2) yield "    MARKER    'MARKER'                 'INTEND'";
    yield line(`C${j}`, pair('COST', random.below(200) - 100));
    for (let k = 0; k < ENTRIES_PER_COLUMN; k += 2) yield line(`C${j}`, entry(k), entry(k + 1));
  }
  yield 'RHS';
  for (let i = 0; i < rows; i++) yield line('RHS', pair(`R${i}`, i % 4 === 0 ? 1 : 40 + random.below(60)));
  yield 'BOUNDS';
  // Some columns are fixed, so that presolve has to rebuild the problem.
  for (let j = 0; j < columns; j++)
    yield ` ${j % 20 === 0 ? 'FX' : 'UP'} BND       ${pair(`C${j}`, j % 20 === 0 ? 0 : 1 + (j % 3))}`;
  yield 'ENDATA';
}

function writeMps(path: string, nonzeros: number): void {
  const fd = openSync(path, 'w');
  let piece = '';
  for (const line of mpsLines(nonzeros)) {
    if ((piece += `${line}\n`).length < 1 << 16) continue;
    writeSync(fd, piece);
    piece = '';
  }
  writeSync(fd, piece);
  closeSync(fd);
}

const now = (): number => performance.now() / 1000;
const peak = (): number => process.resourceUsage().maxRSS / 1024;

async function measureNint(path: string): Promise<Measure> {
  const began = now();
  const { problem } = await readModel(path);
  const read = now();
  if (!presolve(problem)) throw new Error('the model is infeasible');
  return { reading: read - began, presolving: now() - read, mebibytes: peak(), nonzeros: problem.rows.value.length };
}

async function measureHighs(path: string): Promise<Measure> {
  const highs = await loadHighs();
  const began = now();
  return highs.withModel({ format: 'mps', data: readFileSync(path) }, (model) => ({
    ...{ reading: now() - began, presolving: 0, mebibytes: peak() },
    nonzeros: model.getModel().matrix.values.length,
  }));
}

/** Each run has a process of its own, so that it starts cold and its peak memory is its own. */
function median(reader: 'nint' | 'highs', path: string, repeats: number): Measure {
  const run = (): Measure =>
    JSON.parse(execFileSync(process.execPath, [__filename, reader, path], { encoding: 'utf8' })) as Measure;
  const runs = Array.from({ length: repeats }, run);
  return runs.sort((a, b) => a.reading + a.presolving - b.reading - b.presolving)[repeats >> 1];
}

function compare(): void {
  const folder = mkdtempSync(join(tmpdir(), 'nint-reading-'));
  try {
    const [small, large] = SIZES.map((nonzeros) => {
      const path = join(folder, 'random.mps');
      writeMps(path, nonzeros);
      const megabytes = statSync(path).size / 1e6;
      const [ours, theirs] = [median('nint', path, REPEATS), median('highs', path, 1)];
      if (ours.nonzeros !== nonzeros || theirs.nonzeros !== nonzeros) throw new Error('a reader lost some entries');
      const speed = ({ reading }: Measure): string =>
        `${reading.toFixed(2)} s, ${(megabytes / reading).toFixed(0)} MB/s`;
      console.log(
        `${nonzeros} nonzeros, ${megabytes.toFixed(0)} MB: nint reads in ${speed(ours)}; HiGHS in ${speed(theirs)}`,
      );
      console.log(`  presolve ${ours.presolving.toFixed(2)} s, peak memory ${ours.mebibytes.toFixed(0)} MiB`);
      return ours;
    });
    const time = (large.reading + large.presolving) / (small.reading + small.presolving);
    console.log(
      `Growth of reading and presolve: time ${time.toFixed(1)} times, memory ${(large.mebibytes / small.mebibytes).toFixed(1)} times`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [reader, file] = process.argv.slice(2);
if (reader === undefined) compare();
else
  void (reader === 'nint' ? measureNint : measureHighs)(file).then((measure) => console.log(JSON.stringify(measure)));
