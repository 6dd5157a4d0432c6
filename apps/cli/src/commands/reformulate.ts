import { ENCODINGS, EXPORT_FORMATS, RELAXATIONS } from '@nint/export';
import { type ExportFile, type ExportOptions, runExport } from '@nint/runtime';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { checkWritable, saveWhole } from '../output-file';
import { figure, printable, warn } from '../text';

const EXAMPLES = `
Examples:
  nint reformulate examples/crews.lp --to qubo --output crews.json
  nint round crews.json samples.txt
  nint reformulate examples/depots.lp --to lp --relax both > relaxed.lp`;

function positive(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value < Infinity)) throw new InvalidArgumentError('It must be a positive number.');
  return value;
}

function summaryOf({ format, relaxation, certificate, summary }: ExportFile): string {
  const { kind, reason, theorem, U, L, LMethod, hTilde, y, z } = certificate;
  const { variables, slacks, products, couplers, coefficientRatio: ratio } = summary;
  const weights = [y > 0 && `y up to ${figure(y)}`, z > 0 && `z = ${figure(z)}`].filter(Boolean).join(', ');
  const facts: [string, string | null][] = [
    ['Export', `${format}, of the relaxation "${relaxation}", to be minimised`],
    ['Variables', `${variables}, of which ${slacks} for slacks and ${products} for products`],
    ['Couplers', String(couplers)],
    ['Ratio', ratio === null ? null : `${Number(ratio.toPrecision(4))}, of the largest coefficient to the smallest`],
    ['Weights', weights || 'none needed'],
    ['Certificate', `${kind}${theorem ? ` (${theorem})` : ''}. ${reason}`],
    ['Bounds', U === null || L === null ? null : `U = ${figure(U)}, L = ${figure(L)} (${LMethod}), h̃ = ${hTilde}`],
  ];
  return printable(facts.flatMap(([label, text]) => (text === null ? [] : [`${label.padEnd(12)} ${text}`])).join('\n'));
}

export function addReformulateCommand(program: Command): void {
  program
    .command('reformulate')
    .description('export a model for another solver, with certified penalty weights')
    .argument('<file>', 'an MPS, LP, QPLIB or JSON model')
    .addOption(new Option('--to <format>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .addOption(
      new Option('--relax <name>', 'with --to lp, what moves into the objective')
        .choices(RELAXATIONS)
        .default('linear'),
    )
    .addOption(
      new Option('--encoding <name>', '"slack" gives every inequality a slack, for comparison')
        .choices(ENCODINGS)
        .default('compact'),
    )
    .option('--grid <step>', 'let continuous variables take only their lower bound plus multiples of this', positive)
    .option('--weight <weight>', 'your own penalty weight', positive)
    .option('--json', 'print the export as JSON')
    .option('--output <file>', 'save the export')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, output, ...options }: ExportOptions & { json?: boolean; output?: string }) => {
      if (output !== undefined) checkWritable(output, file);
      const exported = await runExport({ file }, options);
      exported.warnings.forEach(warn);
      if (output !== undefined) saveWhole(output, exported.lp ?? `${exported.json}\n`);
      if (json) return console.log(exported.json);
      if (output !== undefined) return console.log(summaryOf(exported));
      if (exported.lp === null) console.log(summaryOf(exported));
      else process.stdout.write(exported.lp);
      console.error(exported.lp === null ? '--output saves the export, and --json prints it.' : summaryOf(exported));
    });
}
