import type { ExportFormat } from '@nint/export';
import type { JsonModel } from '@nint/formats';
import type { Model } from '@nint/model';
import {
  decoderOf,
  type Export,
  type ExportOptions,
  type Result,
  roundSamples as roundDecoded,
  runExport,
  type Sample,
  samplesOf,
  type SolveOptions,
} from '@nint/runtime';
import { asInstance } from './solve';

/** Exports a model for another solver, on a worker thread. The answer is plain data, to be saved as JSON. */
export async function reformulate<Format extends ExportFormat = 'qubo'>(
  model: Model | JsonModel,
  options: ExportOptions & { readonly to?: Format } = {},
): Promise<Extract<Export, { format: Format }>> {
  return JSON.parse((await runExport({ instance: asInstance(model) }, options)).json) as Extract<
    Export,
    { format: Format }
  >;
}

/** Decodes one or many samples of an export, repairs them, and gives the best solution that is verified. */
export async function roundSamples(
  exported: Export,
  samples: Sample | readonly Sample[],
  options: Pick<SolveOptions, 'timeLimit' | 'seed' | 'lp' | 'signal'> = {},
): Promise<Result> {
  const decoder = decoderOf(exported);
  return roundDecoded(decoder, samplesOf(samples, decoder), { options });
}
