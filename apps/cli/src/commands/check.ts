import { readModel, readPoint } from '@nint/formats';
import { type BrokenCondition, type CheckResult, checkValues } from '@nint/pipeline';
import type { Command } from 'commander';
import { EXIT } from '../exit-codes';
import { FLAGS, type OutputFlags } from '../flags';
import { figure, listed, printable, warn } from '../text';

function describe({ kind, name, value, lower, upper }: BrokenCondition): string {
  const subject = `${kind === 'row' ? 'row' : 'variable'} ${printable(name)} is ${value}`;
  if (kind === 'integrality') return `${subject}, which is not an integer`;
  return lower !== null && value < lower
    ? `${subject}, below its lower bound ${lower}`
    : `${subject}, above its upper bound ${upper}`;
}

function summaryOf({ feasible, objective, violations }: CheckResult): string {
  const verdict = feasible ? 'The solution is feasible.' : 'The solution is not feasible:';
  return [verdict, ...listed(violations, describe), `Objective  ${figure(objective)}`].join('\n');
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('verify a solution against a model')
    .argument('<file>', 'the model')
    .argument('<solution>', 'JSON with "values"; a value that is left out is zero')
    .addOption(FLAGS.json())
    .action(async (file: string, solution: string, { json }: OutputFlags) => {
      const model = await readModel(file);
      const result = checkValues(model, await readPoint(solution));
      model.warnings.forEach(warn);
      console.log(json ? JSON.stringify(result) : summaryOf(result));
      process.exitCode = result.feasible ? EXIT.success : EXIT.noSolution;
    });
}
