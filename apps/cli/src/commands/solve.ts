import type { Settings } from '@nint/runtime';
import type { Command } from 'commander';
import { type AccessFlags, splitRemote, withAccess } from '../access-flags';
import { FLAGS, type OutputFlags, PROBLEM_FILE, splitFlags } from '../flags';
import { sendable, solveRemotely } from '../remote';
import { report, type Run, runHere } from '../run-and-report';
import { serverFlag } from '../server-flags';
import { readStart } from '../start';
import { stopSignal } from '../stop-signal';

interface SolveFlags extends Partial<Settings>, OutputFlags, AccessFlags {
  readonly start?: string;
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
  withAccess(command, serverFlag('solve on the services there, and not in this process'))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: SolveFlags) => {
      const [remote, others] = splitRemote(flags);
      const [outputs, { start, ...settings }] = splitFlags(others);
      const options = { ...settings, ...(await readStart(file, start)) };
      if (!remote) return report(runHere({ source: { file }, options }), file, outputs);
      const run: Run = async (onProgress) =>
        solveRemotely(remote, await sendable(file), { ...options, signal: stopSignal(), onProgress });
      return report(run, file, outputs);
    });
}
