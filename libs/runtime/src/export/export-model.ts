import { enumeratedShift, type ExportSettings, type Means, reformulateModel } from '@nint/export';
import { modelText, modelToJson, parseModel } from '@nint/formats';
import { type Model, setProcessLimits } from '@nint/model';
import { modelWithValues } from '@nint/problems/kinds';
import { type ExportTask, instanceOf } from '../messages';
import { EXPORT_FORMAT_VERSION, type ExportFile, numbersOf } from './documents';
import { withRecord } from './lp-record';
import { shortSearch } from './short-search';

const MEANS: Means = { search: shortSearch, enumerate: enumeratedShift };

/** The LP file, with the names that its variables have there. */
async function asLp(
  relaxation: Model,
): Promise<{ text: string; variables: readonly string[]; notes: readonly string[] }> {
  const { text, warnings: notes } = modelText(relaxation, 'lp');
  const { variableNames } = notes.length > 0 ? await parseModel(text, { format: 'lp' }) : relaxation;
  return { text, variables: variableNames, notes };
}

/** Exports a model on this thread, which it blocks. */
export async function exportModel(model: Model, settings: ExportSettings, means = MEANS): Promise<ExportFile> {
  const { to: format, relax } = settings;
  const reformulation = await reformulateModel(model, settings, means);
  const { relaxation, certificate, summary, decoding } = reformulation;
  const head = { formatVersion: EXPORT_FORMAT_VERSION, format, relaxation: relax };
  const postsolve = { decoding, model: modelToJson(model) };
  const fileOf = (numbers: object, lp: string | null, notes: readonly string[]): ExportFile => {
    const warnings = [...reformulation.warnings, ...notes];
    const json = JSON.stringify({ ...head, ...numbers, certificate, summary, warnings, ...postsolve });
    const brief = { ...certificate, weights: undefined, witness: undefined };
    return { format, relaxation: relax, json, lp, certificate: brief, summary, warnings };
  };
  if (format !== 'lp') return fileOf(numbersOf(format, relaxation.variableNames, relaxation.problem), null, []);
  const { text, variables, notes } = await asLp(relaxation);
  const lp = withRecord(text, { ...head, variables, certificate, ...postsolve });
  return fileOf({ variables, text: lp }, lp, notes);
}

export async function exportTask({ source, settings, limits }: ExportTask): Promise<ExportFile> {
  setProcessLimits(limits);
  return exportModel(modelWithValues(await instanceOf(source)), settings);
}
