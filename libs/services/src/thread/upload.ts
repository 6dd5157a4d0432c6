// A submission over HTTP becomes the request that gRPC would have brought.
import { jsonFileOf, type wire } from '@nint/api';
import { isRecord } from '@nint/formats';
import type { Submission } from '@nint/jobs';
import { InputError } from '@nint/model';
import { isKindName } from '@nint/problems/kinds';
import type { z } from 'zod';
import { OPTIONS, TERMS, type Terms, type TERMS_QUERY, termsOf, termsToWire } from '../http/options';
import { checked } from '../http/query';
import { type Grant, submissionOf } from './submission';

export interface UploadedFile {
  readonly name: string;
  readonly pieces: readonly Uint8Array[];
}

export interface Upload {
  /** Of the one file, or of the problem where there are several. */
  readonly name: string | undefined;
  readonly files: readonly UploadedFile[];
  /** JSON, from a form. */
  readonly options?: readonly Uint8Array[];
  /** The one file is JSON, and may hold the job's terms beside the problem. */
  readonly mayBeEnvelope: boolean;
  readonly query: z.infer<typeof TERMS_QUERY>;
  readonly idempotencyKey: string;
}

export function joinedFiles(files: readonly UploadedFile[]): wire.ModelFile[] {
  return files.map(({ name, pieces }) => ({ name, content: Buffer.concat(pieces) }));
}

/** Undefined for anything else. */
function jsonIn(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** `{ "problem": …, "options": … }`, or with the kind's name for "problem". Null for a problem that stands alone. */
function opened(file: wire.ModelFile): { file: wire.ModelFile; terms: Terms } | null {
  const body = jsonIn(file.content);
  if (!isRecord(body)) return null;
  const key = Object.keys(body).find((name) => (name === 'problem' || isKindName(name)) && isRecord(body[name]));
  if (key === undefined) return null;
  const { [key]: problem, ...terms } = body;
  return { file: jsonFileOf(key, problem), terms: checked(TERMS, terms) };
}

function optionsIn(pieces: readonly Uint8Array[]): Terms {
  const options = jsonIn(Buffer.concat(pieces));
  if (options === undefined) throw new InputError('the part "options" is not JSON');
  return { options: checked(OPTIONS, options) };
}

export function readUpload({ upload, grant }: { upload: Upload; grant: Grant }): Promise<Submission> {
  const began = performance.now();
  const files = joinedFiles(upload.files);
  const envelope = upload.mayBeEnvelope ? opened(files[0]) : null;
  const terms = termsOf(upload.query, envelope?.terms ?? (upload.options && optionsIn(upload.options)));
  const problem: wire.SubmitJobRequest['problem'] =
    files.length === 1
      ? { $case: 'file', file: envelope?.file ?? files[0] }
      : { $case: 'folder', folder: { name: upload.name ?? '', files } };
  return submissionOf({ problem, ...termsToWire(terms, upload.idempotencyKey) }, grant, began);
}
