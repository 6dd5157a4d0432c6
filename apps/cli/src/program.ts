import { Command } from 'commander';
import { version } from '../../../package.json';
import { addCheckCommand } from './commands/check';
import { addRoundCommand } from './commands/round';
import { addSolveCommand } from './commands/solve';

export function createProgram(): Command {
  const program = new Command('nint')
    .description('Solves mixed-integer models by penalty: relax, minimise, round, and verify.')
    .version(version)
    .showHelpAfterError('(--help lists the options)')
    .exitOverride();
  addSolveCommand(program);
  addCheckCommand(program);
  addRoundCommand(program);
  return program;
}
