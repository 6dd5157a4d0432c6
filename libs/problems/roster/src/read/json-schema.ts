import type { Column, Columns, ColumnType } from '@nint/tables';
import { SETTINGS, TABLE_NAMES, TABLES } from './tables';

type Schema = Record<string, unknown>;

const NAME = { type: 'string', minLength: 1 };
const DAY = { anyOf: [{ type: 'string' }, { type: 'integer' }] };
const oneOrList = (item: Schema): Schema => ({ anyOf: [item, { type: 'array', items: item }] });

const TYPES: Record<ColumnType, Schema> = {
  text: NAME,
  names: oneOrList(NAME),
  number: { type: 'number', minimum: 0 },
  count: { type: 'integer', minimum: 0 },
  flag: { type: 'boolean' },
  time: { type: 'string', pattern: '^\\d{1,2}:\\d{2}$' },
  date: { type: 'string', pattern: '^\\d{4}-\\d{2}-\\d{2}$' },
  day: DAY,
  measure: DAY,
  days: oneOrList(DAY),
};

function propertyOf({ type, description }: Column): Schema {
  return { description, ...(typeof type === 'string' ? TYPES[type] : { enum: type }) };
}

function propertiesOf(columns: Columns): Schema {
  return Object.fromEntries(Object.entries(columns).map(([key, column]) => [key, propertyOf(column)]));
}

function tableOf(columns: Columns): Schema {
  const required = Object.keys(columns).filter((key) => columns[key].required);
  return {
    type: 'array',
    items: { type: 'object', properties: propertiesOf(columns), required, additionalProperties: false },
  };
}

/** The JSON Schema of a roster, which `schemas/roster.schema.json` holds. */
export function rosterSchema(): Schema {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A nint roster',
    type: 'object',
    properties: {
      $schema: { type: 'string' },
      ...propertiesOf(SETTINGS),
      ...Object.fromEntries(TABLE_NAMES.map((table) => [table, tableOf(TABLES[table])])),
    },
    required: ['shifts', 'employees'],
    additionalProperties: false,
  };
}
