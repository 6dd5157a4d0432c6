import { readPoint } from '@nint/formats';
import type { Settings } from '@nint/pipeline';
import type { Command } from 'commander';
import { FLAGS, type OutputFlags } from '../flags';
import { solveRemotely } from '../remote';
import { report, type Run, runAndReport } from '../run-and-report';
import { serverFlag } from '../server-flags';
import { stopSignal } from '../stop-signal';

interface SolveFlags extends Partial<Settings>, OutputFlags {
  readonly start?: string;
  readonly server?: string;
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('solve a model, and print a verified answer')
    .argument('<file>', 'an MPS, LP, QPLIB or JSON model, gzipped or not');
  for (const flag of Object.values(FLAGS)) command.addOption(flag());
  command
    .addOption(serverFlag('solve on the services there, and not in this process'))
    .addHelpText('after', '\nExample:\n  nint solve examples/depots.lp --time-limit 5 --output plan.json')
    .action(async (file: string, { json, output, start, server, ...settings }: SolveFlags) => {
      const options = { ...settings, start: start === undefined ? undefined : await readPoint(start) };
      if (server === undefined) return runAndReport({ source: { file }, options }, { json, output });
      const run: Run = (onProgress) => solveRemotely(server, file, { ...options, signal: stopSignal(), onProgress });
      return report(run, file, { json, output });
    });
}
