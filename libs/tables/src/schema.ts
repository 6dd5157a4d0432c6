import type { Columns, ColumnType } from './table';
import type { TableSet } from './table-set';

type Schema = Record<string, unknown>;

const WORD = { type: 'string', minLength: 1 };
const listable = (item: Schema): Schema => ({ anyOf: [item, { type: 'array', items: item }] });
const textOr = (type: string): Schema => ({ anyOf: [{ type: 'string' }, { type }] });

const TYPES: Record<ColumnType, Schema> = {
  text: WORD,
  names: listable(WORD),
  flag: { type: 'boolean' },
  count: { type: 'integer', minimum: 0 },
  number: { type: 'number', minimum: 0 },
  date: { type: 'string', pattern: '^\\d{4}-\\d{2}-\\d{2}$' },
  time: { type: 'string', pattern: '^\\d{1,2}:\\d{2}$' },
  day: textOr('integer'),
  days: listable(textOr('integer')),
  measure: textOr('number'),
};

function recordOf(columns: Columns): {
  type: string;
  properties: Schema;
  required: string[];
  additionalProperties: false;
} {
  const entries = Object.entries(columns);
  return {
    type: 'object',
    properties: Object.fromEntries(
      entries.map(([key, { type, description }]) => [
        key,
        { description, ...(typeof type === 'string' ? TYPES[type] : { enum: type }) },
      ]),
    ),
    required: entries.flatMap(([key, { required }]) => (required ? [key] : [])),
    additionalProperties: false,
  };
}

/** The JSON Schema of a set of tables, with the settings as its top-level keys. */
export function schemaOf<Name extends string>(
  { settings, tables }: TableSet<Name>,
  title: string,
  required: readonly Name[],
): Schema {
  const top = recordOf(settings);
  const lists = Object.entries<Columns>(tables).map(([table, columns]) => [
    table,
    { type: 'array', items: recordOf(columns) },
  ]);
  const properties = { $schema: { type: 'string' }, ...top.properties, ...Object.fromEntries(lists) };
  return { $schema: 'http://json-schema.org/draft-07/schema#', title, ...top, properties, required };
}
