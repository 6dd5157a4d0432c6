import { readFileSync } from 'node:fs';
import { InputError } from '@nint/model';
import { Command } from 'commander';
import { addAdminCommands } from './commands/admin';
import { addCheckCommand } from './commands/check';
import { addConvertCommand } from './commands/convert';
import { addInitCommand } from './commands/init';
import { addInfoCommand } from './commands/info';
import { addJobCommands } from './commands/jobs';
import { addLanesCommand } from './commands/lanes';
import { addReformulateCommand } from './commands/reformulate';
import { addReplanCommand } from './commands/replan';
import { addRoundCommand } from './commands/round';
import { addServeCommand } from './commands/serve';
import { addSolveCommand } from './commands/solve';
import { addSuggestCommand } from './commands/suggest';
import { addDateOrderFlag } from './date-order-flag';
import { addHelpExamples } from './help-examples';
import { addLimitFlags } from './limit-flags';

function refuseTwoInputs(command: Command): void {
  const { args, registeredArguments } = command;
  const inputs = [
    ...args.filter((_, k) => registeredArguments[k]?.name() !== 'output'),
    command.getOptionValue('start'),
  ];
  if (inputs.filter((path) => path === '-').length > 1) throw new InputError('only one file can be standard input');
}

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(require.resolve('nint/package.json'), 'utf8')) as { version: string };
  const program = new Command('nint')
    .description('Solves mixed-integer models by penalty: relax, minimise, round, and verify.')
    .version(version)
    .showHelpAfterError('(--help lists the options)')
    .exitOverride();
  program.hook('preAction', (_, command) => refuseTwoInputs(command));
  addLimitFlags(program);
  addDateOrderFlag(program);
  addSolveCommand(program);
  addCheckCommand(program);
  addInfoCommand(program);
  addReformulateCommand(program);
  addRoundCommand(program);
  addReplanCommand(program);
  addSuggestCommand(program);
  addInitCommand(program);
  addConvertCommand(program);
  addLanesCommand(program);
  addServeCommand(program);
  addJobCommands(program);
  addAdminCommands(program);
  addHelpExamples(program);
  return program;
}
