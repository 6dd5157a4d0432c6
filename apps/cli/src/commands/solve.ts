import { appendFileSync, writeFileSync } from 'node:fs';
import type { Settings } from '@nint/runtime';
import type { Command } from 'commander';
import { type AccessFlags, splitRemote, withAccess } from '../access-flags';
import { FLAGS, type OutputFlags, PROBLEM_FILE, splitFlags } from '../flags';
import { checkWritable } from '../output-file';
import { sendable, solveRemotely } from '../remote';
import { report, type Run, runHere } from '../run-and-report';
import { serverFlag } from '../server-flags';
import { readStart } from '../start';
import { stopSignal } from '../stop-signal';

interface SolveFlags extends Partial<Settings>, OutputFlags, AccessFlags {
  readonly start?: string;
  readonly incumbents?: string;
}

const EXAMPLES = `
Examples:
  nint solve examples/depots.lp --time-limit 5 --output plan.json
  nint solve examples/ward --time-limit 5 --output published.csv --report ward.html`;

/** The same run, which also adds a line of JSON to a file for each better solution. */
function recording(run: Run, path: string | undefined, problemFile: string): Run {
  if (path === undefined) return run;
  return (onProgress) => {
    checkWritable(path, problemFile);
    writeFileSync(path, '');
    return run((progress) => {
      const { event, seconds, objective, source, values, schedule } = progress;
      if (event === 'incumbent')
        appendFileSync(path, `${JSON.stringify({ seconds, objective, source, values, schedule })}\n`);
      onProgress?.(progress);
    });
  };
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('solve a model, and print a verified answer')
    .argument('<file>', PROBLEM_FILE);
  for (const flag of Object.values(FLAGS)) command.addOption(flag());
  command.option('--incumbents <file>', 'write each better solution to this file as it is found, as a line of JSON');
  withAccess(command, serverFlag('solve on the services there, and not in this process'))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: SolveFlags) => {
      const [remote, others] = splitRemote(flags);
      const [outputs, { start, incumbents, ...settings }] = splitFlags(others);
      const options = { ...settings, incumbentValues: incumbents !== undefined, ...(await readStart(file, start)) };
      if (!remote) return report(recording(runHere({ source: { file }, options }), incumbents, file), file, outputs);
      const run: Run = async (onProgress) =>
        solveRemotely(remote, await sendable(file), { ...options, signal: stopSignal(), onProgress });
      return report(recording(run, incumbents, file), file, outputs);
    });
}
