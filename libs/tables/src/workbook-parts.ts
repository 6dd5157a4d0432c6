// The workbook library trusts the sizes that an archive declares, fills a sheet out to its farthest cell, and reads a
// failed formula as an empty cell. So an archive is unpacked and looked over here first, and the library gets a copy.
import { currentLimits, InputError, LimitError, pastLimit } from '@nint/model';
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { columnIndex } from './cell-address';
import { displaysOf, type Merge, mergesOf, withDisplayedText } from './workbook-layout';

/** Deflate shrinks at most a thousandfold, so a piece of this size unpacks to 16 MiB or less. */
const PIECE_BYTES = 1 << 14;
/** The record that ends an archive, and how far from the end a comment can push it. */
const END_RECORD = { mark: Buffer.from('PK\x05\x06', 'latin1'), bytes: 22, reach: 1 << 16 };
/** The library holds a workbook in memory several times over. */
const MAX_UNPACKED_BYTES = 1 << 27;
/** In all sheets, from the first cell of each to its farthest. */
const MAX_CELLS = 2e7;

const FILLED_CELL = /<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!\/)>/g;
const ERROR_TYPE = /(<(?:\w+:)?c\s[^<>]*?\bt=)"e"/g;
const UNCALCULATED = /<c\s((?:(?!t="str")[^<>])*)><f[^<>]*>([^<]*)<\/f>(?:<v\s*\/>|<v><\/v>)?<\/c>/g;

function xmlParts(file: string, archive: Buffer): Map<string, Buffer[]> {
  const parts = new Map<string, Buffer[]>();
  let size = 0;
  const unzip = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    const pieces: Buffer[] = [];
    parts.set(entry.name, pieces);
    entry.ondata = (error, data) => {
      if (error) throw error;
      size += data.length;
      if (size > currentLimits().unpackedBytes) throw pastLimit('unpackedBytes', file);
      if (size > MAX_UNPACKED_BYTES)
        throw new LimitError(`${file}: the workbook unpacks to more than ${MAX_UNPACKED_BYTES >> 20} MiB`);
      pieces.push(Buffer.from(data));
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < archive.length; at += PIECE_BYTES)
    unzip.push(archive.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= archive.length);
  return parts;
}

function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(FILLED_CELL)) {
    const column = columnIndex(letters) + 1;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

/** An error such as #N/A, and a formula that was never calculated, become text, which a column then refuses. */
function withFailuresAsText(xml: string): string {
  const asText = (_: string, attributes: string, formula: string): string =>
    `<c ${attributes.replace(/\bt="\w+"/, '')} t="str"><v>=${formula}</v></c>`;
  return xml.replace(ERROR_TYPE, '$1"str"').replace(UNCALCULATED, asText);
}

/** The workbook's XML parts, in an archive whose sizes are true; and the merged cells of each sheet. */
export function vettedWorkbook(file: string, archive: Buffer): { vetted: Buffer; merges: Map<string, Merge[]> } {
  const end = archive.lastIndexOf(END_RECORD.mark, -END_RECORD.bytes);
  if (end < Math.max(0, archive.length - END_RECORD.reach - END_RECORD.bytes))
    throw new InputError(`${file}: the archive has no end; it may have been cut short`);
  const parts = new Map([...xmlParts(file, archive)].map(([name, pieces]) => [name, Buffer.concat(pieces).toString()]));
  if (!parts.has('xl/workbook.xml'))
    throw new InputError(`${file}: this is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx`);
  let cells = 0;
  const displays = displaysOf(parts);
  const vetted = [...parts].map(([name, xml]) => {
    if ((cells += cellsSpanned(xml)) > MAX_CELLS)
      throw new LimitError(
        `${file}: the sheets span more than ${MAX_CELLS} cells; delete any stray cell far from a table`,
      );
    return [name, Buffer.from(withDisplayedText(withFailuresAsText(xml), displays))] as const;
  });
  return { vetted: Buffer.from(zipSync(Object.fromEntries(vetted), { level: 0 })), merges: mergesOf(parts) };
}
