// Runs nint, HiGHS and glpk.js side by side, one at a time, and verifies every solution that each reports.
// Run: npm run bench [-- FOLDER --solu FILE --nint-only --seconds S --threads N --seed N --plots FILE]
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { nameFromFile } from '@nint/formats';
import { inUserSense, type Model } from '@nint/model';
import { Command, InvalidArgumentError } from 'commander';
import { measure } from './compare/measures';
import { generatedModels, modelsIn } from './compare/models';
import { type Contest, page, meanRows, tableRows } from './compare/output';
import { type PeerName, PEERS } from './compare/peers';
import { type Rules, runNint, runPeer, servePeer } from './compare/runs';
import { parseSolu } from './compare/solu';

interface Flags extends Rules {
  readonly plots: string;
  readonly solu?: string;
  readonly nintOnly?: boolean;
}

const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

/** The named file's values, or else those of the folder's own .solu files. */
function knownValues(folder: string | undefined, named: string | undefined): Map<string, number> {
  const beside = folder ? readdirSync(fromUser(folder)).map((name) => join(folder, name)) : [];
  const files = named ? [named] : beside.filter((name) => name.endsWith('.solu'));
  return new Map(files.flatMap((file) => [...parseSolu(readFileSync(fromUser(file), 'utf8'), file)]));
}

async function contestOn(model: Model, known: number | undefined, flags: Flags): Promise<Contest> {
  console.error(`${model.name}: ${model.problem.variableCount} variables, ${model.problem.rowCount} rows`);
  const runs = [await runNint(model, flags)];
  for (const peer of flags.nintOnly ? [] : (Object.keys(PEERS) as PeerName[])) {
    const run = await runPeer(peer, model, flags);
    if (run) runs.push(run);
    else console.error(`${peer} cannot take this model.`);
  }
  // The change of sense is its own inverse, so this gives the minimised value.
  const reference = Math.min(
    known === undefined ? Infinity : inUserSense(model.sense, known),
    ...runs.map(({ best }) => best),
  );
  return { model: model.name, sense: model.sense, entries: runs.map((run) => measure(run, reference, flags.seconds)) };
}

async function compare(folder: string | undefined, flags: Flags): Promise<void> {
  const values = knownValues(folder, flags.solu);
  const contests: Contest[] = [];
  for await (const model of folder ? modelsIn(fromUser(folder)) : generatedModels(flags.seed)) {
    const known = values.get(nameFromFile(model.name));
    if (values.size > 0 && known === undefined) console.error(`${model.name} has no reference value.`);
    contests.push(await contestOn(model, known, flags));
  }
  if (contests.length === 0) throw new Error(`${folder} holds no model.`);
  console.table(tableRows(contests));
  console.table(meanRows(contests));
  const reference = `the best solution found${values.size > 0 ? ', or to the reference value if that is better' : ''}`;
  const summary = `${flags.seconds} s for each; nint on ${flags.threads} of the cores, any other on one. A gap is to ${reference}.`;
  writeFileSync(fromUser(flags.plots), page(contests, summary));
  console.log(`${summary}\nThe plots are in ${flags.plots}.`);
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

if (isMainThread) {
  new Command('npm run bench --')
    .argument('[folder]', 'your own model files, in place of the generated models')
    .option('--solu <file>', 'reference values in MIPLIB’s format (default: the .solu files in the folder)')
    .option('--nint-only', 'leave out HiGHS and glpk.js')
    .option('--seconds <s>', 'the time limit of each run', positive, 5)
    .option('--threads <n>', 'the threads of nint', positive, 1)
    .option('--seed <n>', 'the seed of the models and of nint', positive, 1)
    .option('--plots <file>', 'where the page of plots goes', 'bench.html')
    .action(compare)
    .parseAsync()
    .catch((error: Error) => {
      console.error(error.message);
      process.exitCode = 2;
    });
} else {
  void servePeer();
}
