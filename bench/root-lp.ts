// `npm run bench root-lp FILE…`: times each model's presolved LP relaxation on the built-in HiGHS and on a native one.
import { basename, resolve } from 'node:path';
import { readModel } from '@nint/formats';
import { findNativeHighs, HighsLp, loadHighs, loadNativeHighs } from '@nint/lp';
import { objectiveValue } from '@nint/model';
import { Clock } from '@nint/numerics';
import { prepare, presolve } from '@nint/presolve';

const TIME_LIMIT = 60;

async function main(files: readonly string[]): Promise<void> {
  const library = findNativeHighs();
  if (library === null) throw new Error('There is no native HiGHS. Name its file in NINT_HIGHS.');
  const engines = { WebAssembly: await loadHighs(), native: loadNativeHighs(library) };
  const rows = [];
  for (const file of files) {
    const model = await readModel(resolve(process.env.INIT_CWD ?? '.', file));
    const { problem } = prepare(model.problem, presolve) ?? model;
    for (const [engine, highs] of Object.entries(engines)) {
      const began = performance.now();
      const program = new HighsLp(highs, problem, new Clock());
      const status = program.solve(TIME_LIMIT);
      const seconds = ((performance.now() - began) / 1000).toFixed(2);
      const optimum = status === 'optimal' ? objectiveValue(problem, program.point()).toPrecision(8) : status;
      rows.push({ model: basename(file), engine, seconds, optimum });
      program.dispose();
    }
  }
  console.table(rows);
}

void main(process.argv.slice(2));
