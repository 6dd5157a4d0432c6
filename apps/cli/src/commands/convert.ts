import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { formatFromName, modelPieces, WRITTEN_FORMATS, type WrittenFormat } from '@nint/formats';
import { InputError } from '@nint/model';
import { compiledModel, readProblem } from '@nint/problems/kinds';
import { type Command, Option } from 'commander';
import { PROBLEM_FILE } from '../flags';
import { checkWritable, saveWhole } from '../output-file';
import { warn } from '../text';

interface ConvertFlags {
  readonly to?: WrittenFormat;
  readonly output?: string;
}

const EXAMPLES = `
Examples:
  nint convert examples/depots.lp depots.mps
  nint convert examples/ward ward.lp.gz
  nint convert examples/depots.lp --to json`;

function targetFormat(to: WrittenFormat | undefined, output: string | undefined): WrittenFormat {
  const named = output === undefined ? undefined : formatFromName(output);
  if (to && named && to !== named) throw new InputError(`${output}: the name says ${named}, but --to says ${to}`);
  const format = WRITTEN_FORMATS.find((written) => written === (to ?? named));
  if (format) return format;
  throw new InputError('name an output that ends in .mps, .lp or .json, or give the format with --to');
}

/** Gzip members one after another are one gzip file. */
function* gzipped(pieces: Iterable<string>): Generator<Buffer, void> {
  for (const piece of pieces) yield gzipSync(piece);
}

async function print(pieces: Iterable<string>): Promise<void> {
  const { stdout } = process;
  for (const piece of pieces) {
    // An error is a reader that has gone.
    if (!stdout.write(piece) && !(await once(stdout, 'drain').catch(() => null))) return;
  }
}

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description('write a model, a roster or a commitment problem as MPS, LP or JSON')
    .argument('<file>', PROBLEM_FILE)
    .argument('[output]', 'the new file, gzipped if its name ends in .gz (default: standard output)')
    .addOption(new Option('--to <format>', "the format (default: as the output's name tells)").choices(WRITTEN_FORMATS))
    .option('--output <file>', 'the same as the second argument')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, argument: string | undefined, flags: ConvertFlags) => {
      if (argument !== undefined && flags.output !== undefined) throw new InputError('the output is named twice');
      const output = [argument, flags.output].find((path) => path !== undefined && path !== '-');
      const format = targetFormat(flags.to, output);
      if (output !== undefined) checkWritable(output, file);
      const model = compiledModel(await readProblem(file));
      const { pieces, warnings } = modelPieces(model, format);
      [...model.warnings, ...warnings].forEach(warn);
      if (output === undefined) await print(pieces);
      else saveWhole(output, /\.gz$/i.test(output) ? gzipped(pieces) : pieces);
    });
}
