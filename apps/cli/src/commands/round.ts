import { readPoint } from '@nint/formats';
import type { Settings } from '@nint/pipeline';
import type { Command } from 'commander';
import { FLAGS, type OutputFlags } from '../flags';
import { runAndReport } from '../run-and-report';

export function addRoundCommand(program: Command): void {
  const command = program
    .command('round')
    .description('round a relaxed point, repair it, and solve for the continuous variables')
    .argument('<file>', 'the model')
    .argument('<point>', 'JSON with "values"; a value that is left out is zero');
  for (const flag of [FLAGS.timeLimit, FLAGS.seed, FLAGS.lp, FLAGS.json, FLAGS.output]) command.addOption(flag());
  command.action(async (file: string, point: string, { json, output, ...options }: Partial<Settings> & OutputFlags) => {
    await runAndReport({ source: { file }, options, point: await readPoint(point) }, { json, output });
  });
}
