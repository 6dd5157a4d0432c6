import { existsSync } from 'node:fs';
import { InputError } from '@nint/model';
import { rosterLibrary } from '@nint/problems/kinds';
import { Argument, type Command } from 'commander';
import { checkWritable, saveWhole } from '../output-file';
import { printable } from '../text';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a workbook to start from, with sample rows and a note for each column')
    .addArgument(new Argument('<kind>', 'the kind of problem').choices(['roster']))
    .argument('[output]', 'the workbook to write', 'roster.xlsx')
    .addHelpText('after', '\nExample:\n  nint init roster team.xlsx')
    .action((_kind: string, output: string) => {
      if (!/\.xlsx$/i.test(output)) throw new InputError(`${output}: the workbook's name must end in .xlsx`);
      if (existsSync(output)) throw new InputError(`${output}: this file exists; name another, or delete it first`);
      checkWritable(output, null);
      saveWhole(output, rosterLibrary().rosterTemplate());
      console.log(printable(`Wrote ${output}. Fill it in, and then run: nint solve ${output} --report roster.html`));
    });
}
