// A small writer of .xlsx workbooks (ECMA-376, part 1). Text is written as inline strings, so it never runs as a formula.
import type * as Fflate from 'fflate';
import { columnLetters } from './cell-address';

export type CellValue = string | number | null | undefined;

export interface CellStyle {
  readonly bold?: boolean;
  /** Six hexadecimal digits each. */
  readonly fill?: string;
  readonly colour?: string;
  readonly wrap?: boolean;
}

export type WrittenCell = CellValue | { readonly value: CellValue; readonly style: CellStyle };

export interface WrittenSheet {
  /** At most 31 characters, and none of : \ / ? * [ ] */
  readonly name: string;
  readonly rows: readonly (readonly WrittenCell[])[];
  /** So many rows and columns stay in view. */
  readonly frozen?: { readonly rows: number; readonly columns: number };
  /** The words that a column offers in a drop-down list, by its number, below the frozen rows. */
  readonly choices?: ReadonlyMap<number, readonly string[]>;
}

const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SPREADSHEET_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
/** In characters. */
const WIDTH = { least: 6, wrapped: 26, most: 60, margin: 2 };
/** A list that is written out in a validation has at most this many characters. */
const LONGEST_LIST = 255;
const LAST_ROW = 1 << 20;

/** XML has no place for control characters, so the format writes them as _x0001_, and guards text that looks so. */
function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(
      /_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}|[\ufffe\uffff]/giu,
      (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}_`,
    );
}

function partsOf(cell: WrittenCell): { value: CellValue; style: CellStyle } {
  return typeof cell === 'object' && cell !== null ? cell : { value: cell, style: {} };
}

/** Numbers each distinct style, from the plain one at 0. */
class Styles {
  private readonly numbers = new Map<string, number>([['{}', 0]]);

  numberOf(style: CellStyle): number {
    const key = JSON.stringify(style);
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key) as number;
  }

  xml(): string {
    const all = [...this.numbers.keys()].map((key) => JSON.parse(key) as CellStyle);
    const list = (name: string, items: string[]): string =>
      `<${name} count="${items.length}">${items.join('')}</${name}>`;
    const fonts = all.map(
      ({ bold, colour = '000000' }) =>
        `<font>${bold ? '<b/>' : ''}<sz val="11"/><color rgb="FF${colour}"/><name val="Calibri"/></font>`,
    );
    // The first two fills are fixed by the format.
    const fills = [
      ...['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
      ...all.map(
        ({ fill = 'FFFFFF' }) =>
          `<fill><patternFill patternType="solid"><fgColor rgb="FF${fill}"/></patternFill></fill>`,
      ),
    ];
    const formats = all.map(
      ({ fill, wrap }, k) =>
        `<xf numFmtId="0" fontId="${k}" fillId="${fill ? k + 2 : 0}" borderId="0" xfId="0" applyFont="1" applyFill="1"` +
        (wrap ? ' applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>' : '/>'),
    );
    return (
      `<styleSheet ${MAIN}>${list('fonts', fonts)}${list('fills', fills)}${list('borders', ['<border/>'])}` +
      `${list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'])}${list('cellXfs', formats)}</styleSheet>`
    );
  }
}

function cellXml(cell: WrittenCell, address: string, styles: Styles): string {
  const { value, style } = partsOf(cell);
  const number = styles.numberOf(style);
  const opening = `<c r="${address}"${number > 0 ? ` s="${number}"` : ''}`;
  if (value === null || value === undefined || value === '') return number > 0 ? `${opening}/>` : '';
  if (typeof value === 'number' && Number.isFinite(value)) return `${opening}><v>${value}</v></c>`;
  return `${opening} t="inlineStr"><is><t xml:space="preserve">${escaped(String(value))}</t></is></c>`;
}

function widthsXml({ rows }: WrittenSheet): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [k, cell] of row.entries()) {
      const { value, style } = partsOf(cell);
      const width = Math.min(String(value ?? '').length + WIDTH.margin, style.wrap ? WIDTH.wrapped : WIDTH.most);
      widths[k] = Math.max(widths[k] ?? WIDTH.least, width);
    }
  }
  const columns = widths.map((width, k) => `<col min="${k + 1}" max="${k + 1}" width="${width}" customWidth="1"/>`);
  return columns.length > 0 ? `<cols>${columns.join('')}</cols>` : '';
}

function paneXml({ frozen }: WrittenSheet): string {
  if (!frozen || frozen.rows + frozen.columns === 0) return '';
  const { rows, columns } = frozen;
  const active = columns === 0 ? 'bottomLeft' : rows === 0 ? 'topRight' : 'bottomRight';
  const pane = `<pane xSplit="${columns}" ySplit="${rows}" topLeftCell="${columnLetters(columns)}${rows + 1}" activePane="${active}" state="frozen"/>`;
  return `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
}

function choicesXml({ choices, frozen }: WrittenSheet): string {
  const lists = [...(choices ?? [])]
    .filter(([, words]) => words.join().length <= LONGEST_LIST)
    .map(([k, words]) => {
      const cells = `${columnLetters(k)}${(frozen?.rows ?? 0) + 1}:${columnLetters(k)}${LAST_ROW}`;
      return `<dataValidation type="list" allowBlank="1" sqref="${cells}"><formula1>"${escaped(words.join())}"</formula1></dataValidation>`;
    });
  return lists.length > 0 ? `<dataValidations count="${lists.length}">${lists.join('')}</dataValidations>` : '';
}

function sheetXml(sheet: WrittenSheet, styles: Styles): string {
  const rows = sheet.rows.map(
    (row, r) =>
      `<row r="${r + 1}">${row.map((cell, k) => cellXml(cell, `${columnLetters(k)}${r + 1}`, styles)).join('')}</row>`,
  );
  return `<worksheet ${MAIN}>${paneXml(sheet)}${widthsXml(sheet)}<sheetData>${rows.join('')}</sheetData>${choicesXml(sheet)}</worksheet>`;
}

function relationsXml(targets: readonly (readonly [type: string, target: string])[]): string {
  const list = targets.map(
    ([type, target], k) => `<Relationship Id="rId${k + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list.join('')}</Relationships>`;
}

/** The bytes of an .xlsx file. */
export function writeWorkbook(sheets: readonly WrittenSheet[]): Uint8Array {
  const styles = new Styles();
  const paths = sheets.map((_, k) => `worksheets/sheet${k + 1}.xml`);
  const typed = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="${SPREADSHEET_TYPE}.${type}+xml"/>`;
  const names = sheets.map(({ name }, k) => `<sheet name="${escaped(name)}" sheetId="${k + 1}" r:id="rId${k + 1}"/>`);
  const parts: Record<string, string> = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="xml" ContentType="application/xml"/>${typed('workbook.xml', 'sheet.main')}` +
      `${typed('styles.xml', 'styles')}${paths.map((path) => typed(path, 'worksheet')).join('')}</Types>`,
    '_rels/.rels': relationsXml([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${names.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationsXml([
      ...paths.map((path) => ['worksheet', path] as const),
      ['styles', 'styles.xml'],
    ]),
    ...Object.fromEntries(sheets.map((sheet, k) => [`xl/${paths[k]}`, sheetXml(sheet, styles)])),
    'xl/styles.xml': styles.xml(),
  };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { zipSync } = require('fflate') as typeof Fflate;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(HEAD + xml)])));
}
