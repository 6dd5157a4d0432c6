import { existsSync } from 'node:fs';
import type { Model } from '@nint/model';
import { quote, ReadError } from '../read-error';
import type { Chunks } from '../text/bytes';
import { fileChunks } from '../text/sources';
import { allBlocks, textBlocks } from '../text/text-blocks';

const NL_NAME = /\.nl(\.gz)?$/i;

function possibleNameFiles(path: string): string[] {
  return NL_NAME.test(path) ? ['.col', '.row'].map((extension) => path.replace(NL_NAME, extension)) : [];
}

/** The `.col` and `.row` files that stand beside an .nl file. */
export function nameFilesOf(path: string): string[] {
  return possibleNameFiles(path).filter((file) => existsSync(file));
}

/** One name a line. The objectives' names follow those of the rows, and are not needed. */
async function namesIn(file: string, chunks: Chunks, count: number, areVariables: boolean): Promise<string[]> {
  if (count === 0) return [];
  const text = Buffer.concat(await allBlocks(file, textBlocks(file, chunks))).toString();
  const lines = text.split('\n').map((line) => line.trim());
  const names = lines.filter(Boolean);
  if (names.length < count || (areVariables && names.length > count)) {
    const cause = `${names.length} names, but the model has ${count} ${areVariables ? 'variables' : 'rows'}`;
    throw new ReadError(file, lines.length - 1, '', `${cause}; write the file again, or remove it`);
  }
  const seen = new Set<string>();
  const twice = areVariables ? names.find((name) => seen.size === seen.add(name).size) : undefined;
  if (twice) throw new ReadError(file, lines.lastIndexOf(twice) + 1, twice, `the name ${quote(twice)} stands twice`);
  return names.slice(0, count);
}

/** A model that was read from `path`, with the names that the files beside it give. */
export async function withNameFiles(
  path: string,
  model: Model,
  beside = async (file: string): Promise<Chunks | null> => (existsSync(file) ? fileChunks(file) : null),
): Promise<Model> {
  let { variableNames, rowNames } = model;
  for (const file of possibleNameFiles(path)) {
    const chunks = await beside(file);
    if (!chunks) continue;
    if (file.endsWith('.col')) variableNames = await namesIn(file, chunks, variableNames.length, true);
    else rowNames = await namesIn(file, chunks, rowNames.length, false);
  }
  return variableNames === model.variableNames && rowNames === model.rowNames
    ? model
    : { ...model, variableNames, rowNames };
}
