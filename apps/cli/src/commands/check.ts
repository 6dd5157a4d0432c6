import { InputError } from '@nint/model';
import { kindNamed, type KindSignature, readProblem, type ScheduleCheck, signatureOf } from '@nint/problems/kinds';
import type { BrokenCondition, CheckResult } from '@nint/runtime';
import type { Command } from 'commander';
import { EXIT } from '../exit-codes';
import { FLAGS, type OutputFlags, PROBLEM_FILE } from '../flags';
import { checkWritable } from '../output-file';
import { reportLibrary } from '../report-library';
import { saveReport } from '../save-result';
import { figure, listed, printable, warn } from '../text';

function describe({ kind, name, value, lower, upper }: BrokenCondition): string {
  if (value === null) return `${printable(name)} is undefined at this point`;
  if (kind === 'sos') return `set ${printable(name)} is SOS${upper}, but its nonzero members span ${value} positions`;
  const noun = kind === 'row' ? 'row' : kind === 'indicator' ? 'active indicator row' : 'variable';
  const subject = `${noun} ${printable(name)} is ${value}`;
  if (kind === 'semi')
    return `${subject}, which is neither 0 nor from ${lower ?? '-infinity'} to ${upper ?? 'infinity'}`;
  if (kind === 'integrality') return `${subject}, which is not an integer`;
  return lower !== null && value < lower
    ? `${subject}, below its lower bound ${lower}`
    : `${subject}, above its upper bound ${upper}`;
}

function valuesSummary({ feasible, objective, violations }: CheckResult): string {
  const verdict = feasible ? 'The solution is feasible.' : 'The solution is not feasible:';
  return [
    verdict,
    ...listed(violations, describe),
    `Objective  ${objective === null ? 'undefined' : figure(objective)}`,
  ].join('\n');
}

function scheduleSummary(result: ScheduleCheck): string {
  const verdict = result.feasible ? 'The schedule is legal.' : 'The schedule is not legal:';
  const head = [
    verdict,
    ...listed(result.violations, ({ message }) => message),
    `Objective  ${figure(result.objective)}`,
  ];
  return printable([...head, ...reportLibrary().scheduleLines(result)].join('\n'));
}

/** A verdict for a person. Each form of solution has its own type of verdict. */
const SUMMARIES: Record<KindSignature['solutionForm'], (verdict: never) => string> = {
  values: valuesSummary,
  schedule: scheduleSummary,
};

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('verify a solution against a model, or score and explain a schedule')
    .argument('<file>', PROBLEM_FILE)
    .argument('<solution>', 'a .sol file, CSV, or JSON with "values" or "schedule"; a value that is left out is zero')
    .addOption(FLAGS.json())
    .addOption(FLAGS.report())
    .action(async (file: string, solution: string, { json, report }: OutputFlags) => {
      const instance = await readProblem(file);
      const { solutionForm } = signatureOf(instance.kind);
      if (report !== undefined && solutionForm !== 'schedule')
        throw new InputError('check writes a report only for a schedule');
      if (report !== undefined) for (const input of [file, solution]) checkWritable(report, input);
      const { verdict, warnings } = await kindNamed(instance.kind).check(instance, solution);
      [...warnings, ...instance.warnings].forEach(warn);
      const summaryOf = SUMMARIES[solutionForm];
      console.log(json ? JSON.stringify(verdict) : summaryOf(verdict as never));
      if (report !== undefined)
        saveReport(
          report,
          reportLibrary().checkReportOf(verdict as ScheduleCheck, [...instance.warnings, ...warnings], instance.name),
        );
      process.exitCode = verdict.feasible ? EXIT.success : EXIT.noSolution;
    });
}
