import { readPoint } from '@nint/formats';
import type { Settings } from '@nint/pipeline';
import type { Command } from 'commander';
import { FLAGS, type OutputFlags } from '../flags';
import { runAndReport } from '../run-and-report';

interface SolveFlags extends Partial<Settings>, OutputFlags {
  readonly start?: string;
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('solve a model, and print a verified answer')
    .argument('<file>', 'an MPS, LP, QPLIB or JSON model, gzipped or not');
  for (const flag of Object.values(FLAGS)) command.addOption(flag());
  command
    .option('--start <solution>', 'begin from an earlier solution, whole or in part')
    .addHelpText('after', '\nExample:\n  nint solve examples/depots.lp --time-limit 5 --output plan.json')
    .action(async (file: string, { json, output, start, ...settings }: SolveFlags) => {
      const options = { ...settings, start: start === undefined ? undefined : await readPoint(start) };
      await runAndReport({ source: { file }, options }, { json, output });
    });
}
