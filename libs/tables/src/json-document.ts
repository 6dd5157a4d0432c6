import { checkFormatVersion, interpretJson, isRecord, jsonLineOf, type JsonPath, pathText } from '@nint/formats';
import { type Faults, unknownName } from './faults';
import { shown } from './row';
import type { RawRow } from './table';

/** A JSON value, and the way from a path in it to words for the place. */
export interface JsonDocument {
  readonly value: unknown;
  place(path: JsonPath): string;
}

export function isJson(text: string): boolean {
  return /^\s*[{[]/.test(text);
}

export function documentFromText(file: string, text: string): JsonDocument {
  const value = interpretJson(file, [Buffer.from(text)], (parsed) => (checkFormatVersion(parsed), parsed));
  const place = (path: JsonPath): string =>
    `${file}:${jsonLineOf(file, text, path)}${path.length > 0 ? `: ${pathText(path)}` : ''}`;
  return { value, place };
}

export function documentFromValue(name: string, value: unknown): JsonDocument {
  checkFormatVersion(value);
  return { value, place: (path) => pathText(path) || name };
}

/** The object at a path, as a row. With `keys`, any other key is a fault. */
export function rowOfJson(
  document: JsonDocument,
  path: JsonPath,
  value: unknown,
  keys: readonly string[] | null,
  faults: Faults,
): RawRow | null {
  const place: RawRow['place'] = (column) => document.place(column === undefined ? path : [...path, column]);
  if (!isRecord(value)) {
    faults.add(
      () =>
        `${place()}: ${value === undefined ? 'missing; expected an object' : `expected an object, but found ${shown(value)}`}`,
    );
    return null;
  }
  for (const key of Object.keys(value)) {
    if (keys && !keys.includes(key)) faults.add(() => `${place(key)}: ${unknownName('key', key, keys)}`);
  }
  return { cells: value, place };
}

/** The list of objects at a path, as rows. A list that is absent is empty. */
export function rowsOfJson(
  document: JsonDocument,
  path: JsonPath,
  value: unknown,
  keys: readonly string[] | null,
  faults: Faults,
): RawRow[] {
  if (Array.isArray(value))
    return value.flatMap((item, k) => rowOfJson(document, [...path, k], item, keys, faults) ?? []);
  if (value !== undefined) faults.add(() => `${document.place(path)}: expected a list, but found ${shown(value)}`);
  return [];
}
