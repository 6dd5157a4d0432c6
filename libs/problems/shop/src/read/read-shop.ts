import { type Source, sourceAt } from '@nint/formats';
import type { Amendments } from '@nint/problems/common';
import { newNotes, readScheduleFile, stemOf } from '@nint/problems/schedule';
import {
  documentFromText,
  documentFromValue,
  Faults,
  inputFile,
  isJson,
  type RawRow,
  Row,
  type SheetNotes,
} from '@nint/tables';
import type { Shop } from '../shop';
import { buildShop } from './build-shop';
import type { ShopDefinition } from './definition';
import { definitionOfPublic } from './public/definition-of';
import { readPublicFormat } from './public/read-public';
import { slotRows } from './read-schedule';
import { type RawShop, SHOP_TABLES } from './tables';
import { readTimeline } from './read-settings';

export interface ReadShop {
  readonly shop: Shop;
  /** The same shop as plain JSON, with every date and time in its one spelling. */
  definition(): ShopDefinition;
  /** What the reader had to assume, in sentences. */
  readonly warnings: readonly string[];
}

function built(raw: RawShop, notes: SheetNotes): ReadShop {
  const { shop, definition } = buildShop(raw, notes);
  return { shop, definition: () => definition, warnings: notes.warnings };
}

function rawFromValue(value: unknown, faults: Faults): RawShop {
  return SHOP_TABLES.fromJson('shop', documentFromValue('shop', value), faults);
}

export function shopFromJson(value: unknown): ReadShop {
  const notes = newNotes();
  return built(rawFromValue(value, notes.faults), notes);
}

/** The tables of a source, not yet checked; or the shop itself, from a public format. */
async function contentOf(source: Source, notes: SheetNotes): Promise<RawShop | Shop> {
  if (source.type === 'folder') return SHOP_TABLES.fromFolder(source, notes);
  const file = await inputFile(source.name, source.chunks);
  const name = stemOf(source.name).replace(/\.(fjs|jsp|jss|sm|mm)$/i, '');
  if ('sheets' in file) return SHOP_TABLES.fromWorkbook(name, file, notes);
  notes.warnings.push(...file.warnings);
  if (!isJson(file.text)) return readPublicFormat(name, file, notes.faults);
  return SHOP_TABLES.fromJson(name, documentFromText(file.name, file.text), notes.faults);
}

/** A folder of CSV files, a workbook, JSON, or a public format. */
export async function shopFromSource(source: Source): Promise<ReadShop> {
  const notes = newNotes();
  const content = await contentOf(source, notes);
  if ('tables' in content) return built(content, notes);
  return { shop: content, definition: () => definitionOfPublic(content), warnings: notes.warnings };
}

export async function readShop(path: string): Promise<ReadShop> {
  return shopFromSource(await sourceAt(path));
}

/** Reads a shop with its running schedule and what has changed since. Their faults are listed together. */
export async function readReplan(source: Source, publishedFile: string, amendments: Amendments): Promise<ReadShop> {
  const notes = newNotes();
  const content = await contentOf(source, notes);
  const raw = 'tables' in content ? content : rawFromValue(definitionOfPublic(content), notes.faults);
  const times = readTimeline(new Row(raw.settings, SHOP_TABLES.settings, new Faults()), raw);
  const published = slotRows(await readScheduleFile(publishedFile), times, notes);
  if (published.length === 0) notes.faults.add(() => `${publishedFile}: there is no task in it`);
  for (const { origin } of amendments.leave)
    notes.faults.add(() => `${origin}: a shop has resources, not employees; use --down`);
  const added = (table: 'closures' | 'jobs' | 'pinned'): RawRow[] => [
    ...(raw.tables[table] ?? []),
    ...(amendments[table] ?? []).map(({ cells, origin }) => ({ cells, place: () => origin })),
  ];
  const settings: RawRow = {
    ...raw.settings,
    cells: Object.assign({}, raw.settings.cells, ...amendments.settings.map(({ cells }) => cells)),
    place: (column) =>
      amendments.settings.findLast(({ cells }) => column && column in cells)?.origin ?? raw.settings.place(column),
  };
  return built(
    {
      ...raw,
      settings,
      tables: { ...raw.tables, published, closures: added('closures'), jobs: added('jobs'), pinned: added('pinned') },
    },
    notes,
  );
}
