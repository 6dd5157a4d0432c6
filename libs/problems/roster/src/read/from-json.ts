import { type Faults, type JsonDocument, rowOfJson, rowsOfJson } from '@nint/tables';
import { type RawRoster, SETTINGS, TABLE_NAMES, TABLES } from './tables';

const TOP_KEYS = ['$schema', ...Object.keys(SETTINGS), ...TABLE_NAMES];

export function rawFromJson(name: string, document: JsonDocument, faults: Faults): RawRoster {
  const settings = rowOfJson(document, [], document.value, TOP_KEYS, faults) ?? { cells: {}, place: () => name };
  const present = TABLE_NAMES.filter((table) => settings.cells[table] !== undefined);
  const tables = present.map((table) => [
    table,
    rowsOfJson(document, [table], settings.cells[table], Object.keys(TABLES[table]), faults),
  ]);
  return { name, settings, tables: Object.fromEntries(tables) as RawRoster['tables'] };
}
