import { type ExportSettings, exportSettingsOf, type Means } from '@nint/export';
import { parseModel } from '@nint/formats';
import type { Model } from '@nint/model';
import { asNumber, minimisersOf } from '@nint/testing';
import type { QuboExport } from './documents';
import { exportModel } from './export-model';

/** A model from a few lines of the LP format. `rest` holds any sections after the binaries. */
export function lpModel(objective: string, rows: string[], binaries: string, rest = ''): Promise<Model> {
  const text = [
    objective.replace(/^(min|max)/, '$1\n'),
    'Subject To',
    ...rows,
    rest,
    binaries && 'Binaries',
    binaries,
    'End',
  ];
  return parseModel(text.join('\n'), { format: 'lp' });
}

export async function exported(
  model: Model | Promise<Model>,
  options: Partial<ExportSettings> = {},
  means?: Means,
): Promise<QuboExport> {
  return JSON.parse((await exportModel(await model, exportSettingsOf(options), means)).json) as QuboExport;
}

/** The certificate's kind, and by brute force the minimum and what the minimisers decode to. */
export function verdictOf(qubo: QuboExport): [kind: string, minimum: number, ...points: string[]] {
  const { value, points } = minimisersOf(qubo);
  return [qubo.certificate.kind, asNumber(value), ...points];
}
