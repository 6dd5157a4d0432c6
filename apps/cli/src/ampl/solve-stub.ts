// AMPL's solver protocol, which Pyomo and JuMP also speak: `nint STUB -AMPL` reads STUB.nl and writes STUB.sol.
import { readFileSync } from 'node:fs';
import { nlHeaderOf, readModel } from '@nint/formats';
import type { Result } from '@nint/runtime';
import { splitRemote } from '../access-flags';
import { checkWritable, saveWhole } from '../output-file';
import { progressDisplay } from '../progress-display';
import { sendable, solveRemotely } from '../remote';
import { runHere } from '../run-and-report';
import { saveResult } from '../save-result';
import { stopSignal } from '../stop-signal';
import { verdictLine } from '../summary';
import { printable, warn } from '../text';
import { amplOptionsOf, optionList } from './options';
import { solFileOf } from './sol-file';

/** Whether the command's words are those of the protocol. */
export function speaksAmpl(words: readonly string[]): boolean {
  return words[0] === '-v' || words[0] === '-=' || words.includes('-AMPL');
}

function messageOf(solver: string, result: Result): string {
  const reasons = result.diagnosis ? [result.diagnosis.summary] : [];
  return [`${solver}: ${verdictLine(result)}`, ...reasons].map(printable).join('\n');
}

/** The exit code is 0 whenever a .sol file is written, since callers take any other for a crash. */
export async function solveStub(version: string, words: readonly string[]): Promise<void> {
  const solver = `nint ${version}`;
  const [given = '', ...rest] = words.filter((word) => word !== '-AMPL' && word !== '-s');
  if (given === '-v' || given === '-=') return console.log(given === '-v' ? solver : optionList());
  const stub = given.replace(/\.nl$/, '');
  const [file, answer] = [`${stub}.nl`, `${stub}.sol`];
  const [remote, { report, outlev, ...options }] = splitRemote(amplOptionsOf(process.env.nint_options ?? '', rest));
  const model = await readModel(file);
  for (const path of [answer, report]) if (path !== undefined) checkWritable(path, file);
  const display = progressDisplay(process.stderr);
  const onProgress = outlev === '0' ? undefined : display.show;
  const solving = remote
    ? solveRemotely(remote, await sendable(file), { ...options, signal: stopSignal(), onProgress })
    : runHere({ source: { model }, options })(onProgress);
  const result = await solving.finally(() => display.close());
  result.warnings.forEach(warn);
  const message = messageOf(solver, result);
  saveWhole(answer, solFileOf(message, nlHeaderOf(file, readFileSync(file)).options, model, result));
  saveResult(result, { report }, file);
  console.log(message);
}
