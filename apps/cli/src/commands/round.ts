import type { Settings } from '@nint/runtime';
import type { Command } from 'commander';
import { FLAGS, OUTPUT_FLAGS, type OutputFlags, splitFlags } from '../flags';
import { report, runHere } from '../run-and-report';
import { readSource, sampleRun } from '../samples';
import { readStart } from '../start';

export function addRoundCommand(program: Command): void {
  const command = program
    .command('round')
    .description("round a relaxed point or an export's samples, repair, and solve for the continuous variables")
    .argument('<file>', 'the model, or an export from nint reformulate')
    .argument(
      '<point>',
      'JSON with "values", of which one that is left out is zero; a schedule; or samples, as bits or spins',
    );
  for (const flag of [FLAGS.timeLimit, FLAGS.seed, FLAGS.lp, ...OUTPUT_FLAGS]) command.addOption(flag());
  command.action(async (file: string, point: string, flags: Partial<Settings> & OutputFlags) => {
    const [outputs, settings] = splitFlags(flags);
    const source = await readSource(file);
    if ('decoding' in source) return report(await sampleRun(source, point, settings), file, outputs);
    const { start, startSchedule } = await readStart(file, point);
    const options = startSchedule ? { ...settings, startSchedule, threads: 1 } : settings;
    await report(runHere({ source, options, point: start, endsAtFirstSolution: !start }), file, outputs);
  });
}
