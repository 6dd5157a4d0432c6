import { type Chunks, peek, textBlocks, unpacked } from '@nint/formats';
import { InputError, LimitError } from '@nint/model';
import type { Sheet } from './sheet';

export interface TextFile {
  readonly name: string;
  /** With line feeds alone. */
  readonly text: string;
  /** Whether its last line has a line end. */
  readonly isClosed: boolean;
  readonly warnings: readonly string[];
}

export interface Workbook {
  readonly name: string;
  readonly sheets: ReadonlyMap<string, Sheet>;
}

export type InputFile = TextFile | Workbook;

/** Such a file is held whole. This is some two hundred times the largest public benchmark. */
const MAX_BYTES = 1 << 27;
/** As in a spreadsheet. */
const MAX_ROWS = 1 << 20;
const ZIP_MAGIC = '504b0304';
/** The container of an .xls file, and of a workbook that has a password. */
const COMPOUND_MAGIC = 'd0cf11e0';

async function joined(name: string, chunks: Chunks): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of chunks) {
    if ((size += piece.length) > MAX_BYTES)
      throw new LimitError(`${name}: a scheduling file has at most ${MAX_BYTES >> 20} MiB`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Refuses a text of rows before any is parsed, since a row takes far more memory than its bytes. */
export function checkRowCount({ name, text }: TextFile): void {
  for (let rows = 0, at = 0; (at = text.indexOf('\n', at) + 1) > 0;) {
    if (++rows > MAX_ROWS) throw new LimitError(`${name}: there are more than ${MAX_ROWS} rows`);
  }
}

async function textFile(name: string, chunks: Chunks): Promise<TextFile> {
  let [isGuessed, isClosed] = [false, false];
  async function* watched(): Chunks {
    for await (const chunk of unpacked(name, chunks)) {
      // In UTF-16 the line end may be the last byte but one.
      isClosed = /[\n\r]\0?$/.test(chunk.subarray(-2).toString('latin1'));
      yield chunk;
    }
  }
  const text = (
    await joined(
      name,
      textBlocks(name, watched(), () => (isGuessed = true)),
    )
  ).toString();
  const warnings = isGuessed
    ? [`${name} is not UTF-8 and is read as Windows-1252, so check the accents in its names.`]
    : [];
  return { name, text, isClosed, warnings };
}

/** A workbook, or text in any usual encoding, gzipped or not. The content tells which. */
export async function inputFile(name: string, chunks: Chunks): Promise<InputFile> {
  const { head, all } = await peek(chunks, ZIP_MAGIC.length / 2);
  const magic = head.toString('hex', 0, ZIP_MAGIC.length / 2);
  if (magic === COMPOUND_MAGIC) {
    await chunks.return();
    throw new InputError(`${name}: this is an .xls workbook, or one with a password; save it as plain .xlsx`);
  }
  if (magic !== ZIP_MAGIC) return textFile(name, all);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { sheetsOfWorkbook } = require('./workbook') as typeof import('./workbook');
  return { name, sheets: await sheetsOfWorkbook(name, await joined(name, all)) };
}
