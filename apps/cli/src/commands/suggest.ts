import { rosterLibrary, type ShiftQuestion } from '@nint/problems/kinds';
import type { Command } from 'commander';
import { EXIT } from '../exit-codes';
import { FLAGS } from '../flags';
import { reportLibrary } from '../report-library';
import { printable, warn } from '../text';

interface SuggestFlags extends Omit<ShiftQuestion, 'employee'> {
  readonly for?: string;
  readonly json?: boolean;
}

export function addSuggestCommand(program: Command): void {
  program
    .command('suggest')
    .description('list who can take a shift, the cheapest first, and what is in the way of the others')
    .argument('<roster>', 'a folder of CSV files, a workbook, or JSON')
    .argument('<published>', 'the roster as it stands: JSON with "schedule", CSV or a workbook')
    .requiredOption('--day <day>', 'a date, or a day number')
    .option('--shift <id>', 'the shift; by default the one that --for has on that day')
    .option('--for <who>', 'the employee who gives the shift up')
    .option('--skill <name>', 'the post, where each person fills one')
    .option('--site <name>', 'where the shift is worked')
    .addOption(FLAGS.json())
    .addHelpText('after', '\nExample:\n  nint suggest examples/ward published.csv --day 2027-03-24 --shift N')
    .action(async (file: string, published: string, { json, for: employee, ...question }: SuggestFlags) => {
      const answer = await rosterLibrary().suggestFromFiles(file, published, { ...question, employee });
      answer.warnings.forEach(warn);
      console.log(json ? JSON.stringify(answer) : reportLibrary().suggestionLines(answer).map(printable).join('\n'));
      process.exitCode = answer.candidates.length > 0 ? EXIT.success : EXIT.noSolution;
    });
}
