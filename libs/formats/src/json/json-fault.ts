import { InputError } from '@nint/model';
import { quote } from '../read-error';

export type JsonPath = readonly (string | number)[];

const FORMAT_VERSION = 1;

export function pathText(path: JsonPath): string {
  const steps = path.map((step) => {
    if (typeof step === 'number') return `[${step}]`;
    return /^[A-Za-z_]\w{0,60}$/.test(step) ? `.${step}` : `[${quote(step)}]`;
  });
  return steps.join('').replace(/^\./, '');
}

/** A fault at a path in a JSON value. Where the value came from a file, the path leads to the line. */
export class JsonFault extends InputError {
  constructor(
    readonly path: JsonPath,
    readonly word: string,
    cause: string,
  ) {
    super(path.length > 0 ? `${pathText(path)}: ${cause}` : cause);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  // The tag keeps out a Map or an array, whose entries are not properties.
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function unexpected(path: JsonPath, expected: string, value: unknown, hint = ''): JsonFault {
  if (value === undefined) return new JsonFault(path, String(path.at(-1) ?? ''), `missing; expected ${expected}`);
  const isContainer = typeof value === 'object' && value !== null;
  const word = isContainer ? (Array.isArray(value) ? '[' : '{') : String(value);
  const container = Array.isArray(value) ? 'a list' : 'an object';
  const found = isContainer ? container : typeof value === 'string' ? quote(value) : word;
  return new JsonFault(path, word, `expected ${expected}, but found ${found}${hint}`);
}

/** Comes before any other check, since a later version may differ in every field. */
export function checkFormatVersion(document: unknown): void {
  const version = isRecord(document) ? document.formatVersion : undefined;
  if (version === undefined || version === FORMAT_VERSION) return;
  if (typeof version !== 'number' || version < FORMAT_VERSION) {
    throw unexpected(['formatVersion'], String(FORMAT_VERSION), version);
  }
  const cause = `version ${version} is newer than ${FORMAT_VERSION}, the latest that this release reads`;
  throw new JsonFault(['formatVersion'], String(version), cause);
}
