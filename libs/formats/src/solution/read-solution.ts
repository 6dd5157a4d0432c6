import { pointFromText } from '../json/read-point';
import { type Chunks, unpacked } from '../text/bytes';
import { fileChunks, labelOf, memoryChunks } from '../text/sources';
import { allBlocks, textBlocks } from '../text/text-blocks';
import { isCbcSolution, pointFromCbc } from './cbc';
import { hasTableHeader, pointFromCsv } from './csv';
import { isHighsSolution, pointFromHighs } from './highs';
import { pointFromSol } from './sol';

async function pointFromChunks(file: string, chunks: Chunks): Promise<Record<string, number>> {
  const blocks = await allBlocks(file, textBlocks(file, unpacked(file, chunks)));
  const ending = /\.(json|sol|[ct]sv)(\.gz)?$/i.exec(file)?.[1].toLowerCase();
  const text = Buffer.concat(blocks).toString();
  if (/^\s*\{\s*["}]/.test(text) || ending === 'json') return pointFromText(file, blocks);
  if (isHighsSolution(text)) return pointFromHighs(file, text);
  if (isCbcSolution(text)) return pointFromCbc(file, text);
  const isTable =
    /^name,solution\s/.test(text) || (ending ? ending !== 'sol' : !/^\s*(=obj=|#)/.test(text) && hasTableHeader(text));
  return (isTable ? pointFromCsv : pointFromSol)(file, text);
}

/** Reads a solution or a point: JSON with `values`, a solver's solution file or CSV. The record has no prototype. */
export function readPoint(path: string): Promise<Record<string, number>> {
  return pointFromChunks(labelOf(path), fileChunks(path));
}

/** The same from memory. `name` stands for the file's. */
export function parsePoint(content: string | Uint8Array, name = 'solution'): Promise<Record<string, number>> {
  return pointFromChunks(name, memoryChunks(content, name));
}
