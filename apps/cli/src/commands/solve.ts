import type { Settings } from '@nint/pipeline';
import type { Command } from 'commander';
import { FLAGS, type OutputFlags, PROBLEM_FILE, splitFlags } from '../flags';
import { sendable, solveRemotely } from '../remote';
import { report, type Run, runHere } from '../run-and-report';
import { serverFlag } from '../server-flags';
import { readStart } from '../start';
import { stopSignal } from '../stop-signal';

interface SolveFlags extends Partial<Settings>, OutputFlags {
  readonly start?: string;
  readonly server?: string;
}

const EXAMPLES = `
Examples:
  nint solve examples/depots.lp --time-limit 5 --output plan.json
  nint solve examples/ward --time-limit 5 --output published.csv --report ward.html`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('solve a model, and print a verified answer')
    .argument('<file>', PROBLEM_FILE);
  for (const flag of Object.values(FLAGS)) command.addOption(flag());
  command
    .addOption(serverFlag('solve on the services there, and not in this process'))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: SolveFlags) => {
      const [outputs, { start, server, ...settings }] = splitFlags(flags);
      const options = { ...settings, ...(await readStart(file, start)) };
      if (server === undefined) return report(runHere({ source: { file }, options }), file, outputs);
      const run: Run = async (onProgress) =>
        solveRemotely(server, await sendable(file), { ...options, signal: stopSignal(), onProgress });
      return report(run, file, outputs);
    });
}
