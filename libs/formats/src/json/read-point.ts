import { checkFormatVersion, isRecord, JsonFault, unexpected } from './json-fault';
import { interpretJson } from './json-text';

const EXPECTED = 'an object of names and numbers';

function pointOf(document: unknown): Record<string, number> {
  if (!isRecord(document)) throw unexpected([], 'an object with "values"', document);
  checkFormatVersion(document);
  const { values } = document;
  if (values === null) throw new JsonFault(['values'], 'null', 'null, so this result holds no solution');
  if (!isRecord(values)) throw unexpected(['values'], EXPECTED, values);
  const point = Object.create(null) as Record<string, number>;
  for (const [name, value] of Object.entries(values)) {
    if (typeof value !== 'number' || !Number.isFinite(value))
      throw unexpected(['values', name], 'a finite number', value);
    point[name] = value;
  }
  return point;
}

/** The `values` of a result; its other fields are passed over. */
export function pointFromText(file: string, blocks: Buffer[]): Record<string, number> {
  return interpretJson(file, blocks, pointOf);
}
