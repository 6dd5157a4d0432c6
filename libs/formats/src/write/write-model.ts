import { InputError, type Model } from '@nint/model';
import { writeJson } from '../json/write-json';
import { writeLp } from '../lp/write-lp';
import { writeMps } from '../mps/write-mps';
import { quote } from '../read-error';
import type { Writing } from './writing';

export const WRITTEN_FORMATS = ['mps', 'lp', 'json'] as const;

export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];

const WRITERS: Record<WrittenFormat, (model: Model) => Writing> = { mps: writeMps, lp: writeLp, json: writeJson };
const PIECE_LENGTH = 1 << 20;

function* piecesOf(lines: Iterable<string>): Generator<string, void> {
  let piece = '';
  for (const line of lines) {
    if ((piece += `${line}\n`).length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** A model's file in pieces, since it may be longer than a string can be. The warnings tell what was renamed. */
export function modelPieces(
  model: Model,
  format: WrittenFormat,
): { pieces: Iterable<string>; warnings: readonly string[] } {
  if (!WRITTEN_FORMATS.includes(format)) {
    throw new InputError(`${quote(String(format))} cannot be written; the formats are ${WRITTEN_FORMATS.join(', ')}`);
  }
  const { lines, warnings } = WRITERS[format](model);
  return { pieces: piecesOf(lines), warnings };
}

/** A model's file as one text. */
export function modelText(model: Model, format: WrittenFormat): { text: string; warnings: readonly string[] } {
  const { pieces, warnings } = modelPieces(model, format);
  return { text: [...pieces].join(''), warnings };
}
