import { InputError, type Limits, type Model, withLimits } from '@nint/model';
import { EdgeListReader } from './annealing/read-edges';
import { type Format, formatFromContent, formatFromName, type FormatReader, FORMATS, openingLines } from './format';
import { JsonReader } from './json/read-json';
import { LpReader } from './lp/read-lp';
import { MpsReader } from './mps/read-mps';
import { isBinaryNl } from './nl/header';
import { withNameFiles } from './nl/name-files';
import { NlReader } from './nl/read-nl';
import { OpbReader } from './opb/read-opb';
import { QplibReader } from './qplib/read-qplib';
import { quote } from './read-error';
import { type Chunks, peek, unpacked } from './text/bytes';
import { fileChunks, labelOf, memoryChunks } from './text/sources';
import { plainText, textBlocks } from './text/text-blocks';
import { Warnings } from './warnings';

export interface ReadOptions {
  /** By default the file's name tells the format, or else its content. */
  readonly format?: Format;
  /** Stops the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Replaces some of the limits on input. */
  readonly limits?: Partial<Limits>;
}

export interface ParseOptions extends ReadOptions {
  /** Stands for the file's name: in messages, and to tell the format. */
  readonly name?: string;
}

const READERS: Record<Format, new (file: string) => FormatReader> = {
  mps: MpsReader,
  lp: LpReader,
  qplib: QplibReader,
  json: JsonReader,
  maxcut: EdgeListReader,
  nl: NlReader,
  opb: OpbReader,
};

/** The comments at the top of a file are searched this far for its first statement. */
const OPENING_BYTES = 1 << 20;
/** The first two lines of an .nl file fit in this. */
const NL_OPENING_BYTES = 512;

/** Reads a model file, gzipped or not, as a stream. The path `-` is standard input. */
export async function readModel(path: string, options: ReadOptions = {}): Promise<Model> {
  return withNameFiles(
    path,
    await withLimits(options.limits, () => modelFromChunks(labelOf(path), fileChunks(path), options)),
  );
}

/** Reads the content of a model file from memory. */
export async function parseModel(content: string | Uint8Array, options: ParseOptions = {}): Promise<Model> {
  const { name = 'model' } = options;
  return withLimits(options.limits, () => modelFromChunks(name, memoryChunks(content, name), options));
}

export async function modelFromChunks(file: string, chunks: Chunks, options: ReadOptions = {}): Promise<Model> {
  const { signal } = options;
  signal?.throwIfAborted();
  if (options.format !== undefined && !FORMATS.includes(options.format)) {
    throw new InputError(`unknown format ${quote(options.format)}; the formats are ${FORMATS.join(', ')}`);
  }
  const bytes = await peek(unpacked(file, chunks), NL_OPENING_BYTES);
  if (isBinaryNl(bytes.head.toString('latin1', 0, NL_OPENING_BYTES))) {
    const reader = new NlReader(file);
    for await (const chunk of bytes.all) {
      signal?.throwIfAborted();
      reader.feed(chunk);
    }
    return reader.finish();
  }
  let encodingGuessed = false;
  const text = textBlocks(file, bytes.all, () => (encodingGuessed = true));
  let format = options.format ?? formatFromName(file);
  const { head, all } = await peek(text, format ? 0 : OPENING_BYTES);
  if (!format) {
    const opening = openingLines(head.toString());
    format = formatFromContent(opening);
    if (!format) {
      await text.return();
      const start = opening.length > 0 ? `, which starts with ${quote(opening[0])},` : '';
      throw new InputError(
        `${file}: neither the name nor the content${start} is that of MPS, LP, QPLIB, NL, OPB, JSON or an edge list`,
      );
    }
  }
  const reader = new READERS[format](file);
  for await (const block of all) {
    signal?.throwIfAborted();
    reader.feed(format === 'json' ? block : plainText(block));
  }
  return encodingGuessed ? withEncodingWarning(reader.finish()) : reader.finish();
}

/** A wrong guess at the code page can only spoil names, so a stray byte in a comment passes in silence. */
function withEncodingWarning(model: Model): Model {
  const warnings = new Warnings();
  for (const name of [...model.variableNames, ...model.rowNames]) {
    if (/\P{ASCII}/u.test(name))
      warnings.add('Text that is not UTF-8 is read as Windows-1252, so check these names', name);
  }
  return { ...model, warnings: [...model.warnings, ...warnings.sentences()] };
}
