import { strToU8, zipSync } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const DAYS_BEFORE_1970 = 25_569;
/** The styles are plain, a date and a clock time. */
const STYLES = `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs></styleSheet>`;

/** A cell as a spreadsheet stores what is typed: dates and times are numbers with a style. */
function cellXml(text: string, place: string): string {
  const time = /^(\d\d):(\d\d)$/.exec(text);
  if (text === '' || text.startsWith('<c ')) return text;
  if (time) return `<c r="${place}" s="2"><v>${(60 * Number(time[1]) + Number(time[2])) / 1440}</v></c>`;
  if (/^\d{4}-\d\d-\d\d$/.test(text))
    return `<c r="${place}" s="1"><v>${Date.parse(text) / 864e5 + DAYS_BEFORE_1970}</v></c>`;
  if (/^[\d.]+$/.test(text)) return `<c r="${place}"><v>${text}</v></c>`;
  return `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;
}

function sheetXml(csv: string): string {
  const rows = csv.split('\n').map((line, row) => {
    const cells = line.split(',').map((text, k) => cellXml(text, `${String.fromCharCode(65 + k)}${row + 1}`));
    return `<row r="${row + 1}">${cells.join('')}</row>`;
  });
  return `<worksheet ${MAIN}><sheetData>${rows.join('')}</sheetData></worksheet>`;
}

/** An .xlsx file from a simple CSV text for each sheet. A cell may also be given as its XML. */
export function workbookOf(tables: Record<string, string>): Uint8Array {
  const names = Object.keys(tables);
  const sheets = names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="s${k}"/>`);
  const links = names.map(
    (_, k) => `<Relationship Id="s${k}" Type="${OFFICE}/worksheet" Target="worksheets/sheet${k}.xml"/>`,
  );
  const parts = [
    ['xl/workbook.xml', `<workbook ${MAIN} xmlns:r="${OFFICE}"><sheets>${sheets.join('')}</sheets></workbook>`],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${links.join('')}<Relationship Id="t" Type="${OFFICE}/styles" Target="styles.xml"/></Relationships>`,
    ],
    ['xl/styles.xml', STYLES],
    ...names.map((name, k) => [`xl/worksheets/sheet${k}.xml`, sheetXml(tables[name])]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}
