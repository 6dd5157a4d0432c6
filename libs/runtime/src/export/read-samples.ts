// The forms in which other solvers hand back their answers.
import { interpretJson, isRecord, parsePoint, quote, suggestion } from '@nint/formats';
import { InputError } from '@nint/model';
import { type Decoder, textOf } from './read-export';

/** A value for each of an export's variables, in their order or by name. A name that is left out has the value zero. */
export type Sample = readonly (number | boolean)[] | Readonly<Record<string, number | boolean>>;

/** Keys under which a file may hold one sample or a list of them. */
const WRAPPERS = ['samples', 'sample', 'values'];
const SEPARATORS = /\s*[,;\t]\s*/;
const BITS_IN_A_WORD = 32;

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;

/** dimod's `SampleSet.to_serializable`. It packs each sample into words, the first variable in the lowest bit. */
function fromSampleSet({
  variable_labels: labels,
  sample_data: table,
  sample_packed: isPacked,
}: Record<string, unknown>): unknown[] {
  const rows = isRecord(table) ? table.data : null;
  if (!Array.isArray(labels) || !Array.isArray(rows) || !rows.every(Array.isArray))
    throw new InputError('this sample set has no "variable_labels", or no lists in its "sample_data"');
  const valueIn = (row: unknown[], k: number): unknown => {
    const word = row[Math.floor(k / BITS_IN_A_WORD)];
    return isPacked === false ? row[k] : Number.isInteger(word) ? (Number(word) >>> (k % BITS_IN_A_WORD)) & 1 : word;
  };
  return rows.map((row) => Object.fromEntries(labels.map((label, k) => [label, valueIn(row, k)])));
}

function unwrapped(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.length > 0 && value.every(isScalar) ? [value] : value.flatMap(unwrapped);
  if (!isRecord(value)) return [value];
  if (isRecord(value.sample_data)) return fromSampleSet(value);
  const wrapper = WRAPPERS.find((key) => !isScalar(value[key]));
  return wrapper ? unwrapped(value[wrapper]) : [value];
}

function valuesOf(
  sample: unknown,
  { variables, isContinuous }: Decoder,
  positions: Map<string, number>,
  place: string,
): Float64Array {
  const fault = (cause: string): InputError => new InputError(`${place}: ${cause}`);
  if (!Array.isArray(sample) && !isRecord(sample))
    throw fault('expected a list of values, or an object of names and values');
  if (Array.isArray(sample) && sample.length !== variables.length)
    throw fault(`it has ${sample.length} values, but the export has ${variables.length} variables`);
  const values = new Float64Array(variables.length);
  for (const [key, value] of Object.entries(sample)) {
    const j = Array.isArray(sample) ? Number(key) : positions.get(key);
    if (j === undefined) throw fault(`the export has no variable named ${quote(key)}${suggestion(key, variables)}`);
    values[j] = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : NaN;
    if (isContinuous ? Number.isFinite(values[j]) : [0, 1, -1].includes(values[j])) continue;
    const expected = isContinuous ? 'a finite number' : 'a bit (0 or 1) or a spin (-1 or 1)';
    throw fault(`expected ${expected} for ${quote(variables[j])}, but found ${quote(String(value))}`);
  }
  if (isContinuous || !values.includes(-1)) return values;
  if (values.includes(0)) throw fault(`it has spins, but ${quote(variables[values.indexOf(0)])} is 0 or left out`);
  return values.map((spin) => (spin + 1) / 2);
}

/** One sample or many, as values in the export's order. Spins become bits. */
export function samplesOf(
  given: unknown,
  decoder: Decoder,
  placeOf = (k: number) => `sample ${k + 1}`,
): Float64Array[] {
  const samples = decoder.variables.length === 0 ? [[]] : unwrapped(given);
  if (samples.length === 0) throw new InputError('there is no sample');
  const positions = new Map(decoder.variables.map((name, j) => [name, j]));
  return samples.map((sample, k) => valuesOf(sample, decoder, positions, placeOf(k)));
}

function fieldsOf(line: string, isContinuous: boolean): string[] {
  const bare = line.trim().replace(/^\[[\s[]*|\s*\]+,?$/g, '');
  if (!isContinuous && /^[01]+$/.test(bare)) return [...bare];
  if (/^[+-]+$/.test(bare)) return [...bare].map((sign) => `${sign}1`);
  return bare.split(SEPARATORS.test(bare) ? SEPARATORS : /\s+/).map((field) => field.replace(/^"(.*)"$/, '$1'));
}

/** A sample on each line. Under a header, the columns go by name, and others, such as the energy, are passed over. */
function fromLines(text: string, decoder: Decoder, name: string): Float64Array[] | null {
  const lines = text
    .split('\n')
    .flatMap((line, k) =>
      /^[\s,;]*(#|$)/.test(line) ? [] : [{ fields: fieldsOf(line, decoder.isContinuous), number: k + 1 }],
    );
  const numberIn = (field = ''): number | string =>
    field !== '' && Number.isFinite(Number(field)) ? Number(field) : field;
  const header = lines[0]?.fields ?? [];
  const columns = new Map(header.map((field, k) => [field, k]));
  const isNumeric = header.every((field) => typeof numberIn(field) === 'number');
  const areBits = header.every((field) => /^[+-]?[01](\.0*)?$/.test(field));
  const hasHeader = !areBits && decoder.variables.every((variable) => columns.has(variable));
  if (!hasHeader && !isNumeric) return null;
  const rows = lines.slice(Number(hasHeader));
  // One value on each line is one sample.
  if (!hasHeader && rows.length === decoder.variables.length && rows.every(({ fields }) => fields.length === 1))
    return samplesOf(
      rows.map(({ fields }) => numberIn(fields[0])),
      decoder,
      () => name,
    );
  const sampleOf = (fields: string[]): unknown[] =>
    hasHeader
      ? decoder.variables.map((variable) => numberIn(fields[columns.get(variable) ?? -1]))
      : fields.map((field) => numberIn(field));
  if (rows.length === 0) throw new InputError(`${name}: there is no sample`);
  return samplesOf(
    rows.map(({ fields }) => sampleOf(fields)),
    decoder,
    (k) => `${name}:${rows[k].number}`,
  );
}

/** Reads a file of samples: JSON, a sample on each line, or one solution in a form that `nint check` takes. */
export async function parseSamples(
  content: string | Uint8Array,
  name: string,
  decoder: Decoder,
): Promise<Float64Array[]> {
  const text = (await textOf(name, content)).toString();
  const placeOf = (k: number): string => `${name}, sample ${k + 1}`;
  const isListOnEachLine = /^\s*\[[^[\]{]*\],?\s*\[/.test(text) || /^[\s[]+[+-]?\d\.?\s+[+-]?\d/.test(text);
  if (/^\s*[[{]/.test(text) && !isListOnEachLine)
    return samplesOf(
      interpretJson(name, [Buffer.from(text)], (value) => value),
      decoder,
      placeOf,
    );
  return fromLines(text, decoder, name) ?? samplesOf({ ...(await parsePoint(text, name)) }, decoder, () => name);
}
