import { modelToJson } from '@nint/formats';
import { InputError } from '@nint/model';
import { readProblem, schedulingLibrary, schedulingOf } from '@nint/pipeline';
import type { Command } from 'commander';
import { checkWritable, saveWhole } from '../output-file';
import { warn } from '../text';

export function addCompileCommand(program: Command): void {
  program
    .command('compile')
    .description('write a roster or a commitment problem as a plain JSON model')
    .argument('<file>', 'a roster, or pglib-uc JSON')
    .option('--output <file>', 'save the model, and print nothing')
    .action(async (file: string, { output }: { output?: string }) => {
      if (output !== undefined) checkWritable(output, file);
      const { problem, warnings } = await readProblem(file);
      const scheduling = schedulingOf(problem);
      if (!scheduling) throw new InputError(`${file}: this is a plain model already`);
      warnings.forEach(warn);
      const text = JSON.stringify(modelToJson(schedulingLibrary().operationsOf(scheduling).compile().model));
      if (output === undefined) console.log(text);
      else saveWhole(output, `${text}\n`);
    });
}
