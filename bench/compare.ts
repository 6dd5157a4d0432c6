// Runs nint, HiGHS and glpk.js side by side, one at a time, and verifies every solution that each reports.
// Run: npm run bench [-- FOLDER --seconds S --threads N --seed N --plots FILE]
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import type { Model } from '@nint/model';
import { Command, InvalidArgumentError } from 'commander';
import { measure } from './compare/measures';
import { generatedModels, modelsIn } from './compare/models';
import { type Contest, page, tableRows } from './compare/output';
import { type PeerName, PEERS } from './compare/peers';
import { type Rules, runNint, runPeer, servePeer } from './compare/runs';

async function contestOn(model: Model, rules: Rules): Promise<Contest> {
  console.error(`${model.name}: ${model.problem.variableCount} variables, ${model.problem.rowCount} rows`);
  const runs = [await runNint(model, rules)];
  for (const peer of Object.keys(PEERS) as PeerName[]) {
    const run = await runPeer(peer, model, rules);
    if (run) runs.push(run);
    else console.error(`${peer} cannot take this model.`);
  }
  const reference = Math.min(...runs.map(({ best }) => best));
  return { model: model.name, sense: model.sense, entries: runs.map((run) => measure(run, reference, rules.seconds)) };
}

async function compare(folder: string | undefined, { plots, ...rules }: Rules & { plots: string }): Promise<void> {
  const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
  const contests: Contest[] = [];
  for await (const model of folder ? modelsIn(fromUser(folder)) : generatedModels(rules.seed))
    contests.push(await contestOn(model, rules));
  if (contests.length === 0) throw new Error(`${folder} holds no model.`);
  console.table(tableRows(contests));
  const summary = `${rules.seconds} s for each; nint on ${rules.threads} of the cores, the others on one. A gap is to the best of the three.`;
  writeFileSync(fromUser(plots), page(contests, summary));
  console.log(`${summary}\nThe plots are in ${plots}.`);
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

if (isMainThread) {
  new Command('npm run bench --')
    .argument('[folder]', 'your own model files, in place of the generated models')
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
