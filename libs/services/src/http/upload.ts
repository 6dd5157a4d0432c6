// A request's body as files. It is taken in piece by piece, and joined only in the thread that reads it.
import { InputError } from '@nint/model';
import busboy from 'busboy';
import { sharedCopyOf } from '../stages/intake';
import { MAX_FILES } from '../thread/problem';
import type { UploadedFile } from '../thread/upload';
import type { Exchange } from './exchange';

/** The part of a form that holds the job's options, as JSON. */
const OPTIONS_PART = 'options';

export interface Form {
  readonly files: UploadedFile[];
  readonly options?: UploadedFile['pieces'];
}

export async function formOf(exchange: Exchange): Promise<Form> {
  const badForm = (error: unknown): InputError => new InputError(`the form is bad: ${(error as Error).message}`);
  const form: { files: UploadedFile[]; options?: Uint8Array[] } = { files: [] };
  const settings = { defParamCharset: 'utf8', limits: { fieldSize: Infinity, parts: MAX_FILES + 2 } };
  let parser: busboy.Busboy;
  try {
    parser = busboy({ headers: exchange.request.headers, ...settings });
  } catch (error) {
    throw badForm(error);
  }
  const parsed = new Promise<void>((resolve, reject) => {
    parser.on('file', (part, stream, { filename }) => {
      const pieces: Uint8Array[] = [];
      if (part === OPTIONS_PART) form.options = pieces;
      else form.files.push({ name: filename || part, pieces });
      stream
        .on('data', (piece: Buffer) => pieces.push(sharedCopyOf(piece)))
        .on('error', (error) => reject(badForm(error)));
    });
    parser.on('field', (part, text) => {
      if (part === OPTIONS_PART) form.options = [Buffer.from(text)];
      else
        reject(new InputError(`the form's part ${JSON.stringify(part?.slice(0, 64))} is neither a file nor "options"`));
    });
    parser.on('partsLimit', () => reject(new InputError(`a problem has at most ${MAX_FILES} files`)));
    parser.on('error', (error) => reject(badForm(error))).on('close', resolve);
  });
  await Promise.all([parsed, exchange.receive((piece) => parser.write(piece)).then(() => void parser.end())]);
  return form;
}
