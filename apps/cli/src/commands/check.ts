import { readPoint } from '@nint/formats';
import type { Model } from '@nint/model';
import type { Scheduling } from '@nint/problems/kinds';
import {
  type BrokenCondition,
  type CheckResult,
  checkValues,
  readProblem,
  schedulingLibrary,
  schedulingOf,
} from '@nint/runtime';
import type { Command } from 'commander';
import { EXIT } from '../exit-codes';
import { FLAGS, type OutputFlags, PROBLEM_FILE } from '../flags';
import { reportLibrary } from '../report-library';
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

function summaryOf({ feasible, objective, violations }: CheckResult): string {
  const verdict = feasible ? 'The solution is feasible.' : 'The solution is not feasible:';
  return [
    verdict,
    ...listed(violations, describe),
    `Objective  ${objective === null ? 'undefined' : figure(objective)}`,
  ].join('\n');
}

/** A verdict, with its summary for a person. */
type Checked = [verdict: { readonly feasible: boolean }, summary: () => string];

async function checkSchedule(scheduling: Scheduling, file: string): Promise<Checked> {
  const { flatCheck, readSchedule, readScheduleFile } = schedulingLibrary();
  const { check, warnings } = readSchedule(scheduling, await readScheduleFile(file));
  const result = flatCheck(check());
  warnings.forEach(warn);
  const verdict = result.feasible ? 'The schedule is legal.' : 'The schedule is not legal:';
  const head = [
    verdict,
    ...listed(result.violations, ({ message }) => message),
    `Objective  ${figure(result.objective)}`,
  ];
  return [result, () => printable([...head, ...reportLibrary().scheduleLines(result)].join('\n'))];
}

async function checkPoint(model: Model, file: string): Promise<Checked> {
  const result = checkValues(model, await readPoint(file));
  return [result, () => summaryOf(result)];
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('verify a solution against a model, or score and explain a schedule')
    .argument('<file>', PROBLEM_FILE)
    .argument('<solution>', 'a .sol file, CSV, or JSON with "values" or "schedule"; a value that is left out is zero')
    .addOption(FLAGS.json())
    .action(async (file: string, solution: string, { json }: OutputFlags) => {
      const model = await readProblem(file);
      const scheduling = schedulingOf(model.problem);
      const [verdict, summary] = await (scheduling ? checkSchedule(scheduling, solution) : checkPoint(model, solution));
      model.warnings.forEach(warn);
      console.log(json ? JSON.stringify(verdict) : summary());
      process.exitCode = verdict.feasible ? EXIT.success : EXIT.noSolution;
    });
}
