import { memoryChunks } from '@nint/formats';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { guardedCell, sheetFromCsv } from './csv';
import { Faults, unknownName } from './faults';
import { inputFile } from './input-file';
import { listItems, nameMeant } from './names';
import { rowsOfSheet } from './sheet';
import { datesFrom, durationFrom, timeFrom, weekdaysFrom } from './spellings';
import { writeWorkbook } from './write-workbook';

async function readBack(rows, edits = {}) {
  const parts = unzipSync(writeWorkbook([{ name: 'a & b', rows, frozen: { rows: 1, columns: 1 } }]));
  for (const [path, edit] of Object.entries(edits)) parts[path] = strToU8(edit(strFromU8(parts[path])));
  const { sheets } = await inputFile('book', memoryChunks(zipSync(parts)));
  return sheets.get('a & b');
}

test('a written workbook reads back, and text that looks like a formula or markup stays text', async () => {
  const rows = [
    [{ value: 'id', style: { bold: true, fill: 'EEEEEE' } }, 'hours'],
    ['=1+1', 7.5],
    ['<b>"Zoë" & co</b>', null],
  ];
  expect((await readBack(rows)).rows).toEqual([
    ['id', 'hours'],
    ['=1+1', '7.5'],
    ['<b>"Zoë" & co</b>', ''],
  ]);
});

test('a merged block fills its rows, and one across the table is a heading', async () => {
  const merged = '<mergeCells><mergeCell ref="A2:B2"/><mergeCell ref="B3:B4"/></mergeCells></worksheet>';
  const sheet = await readBack(
    [['id', 'group'], ['Nurses'], ['ada', 'part time'], ['ben'], ['id', 'group'], ['cleo']],
    {
      'xl/worksheets/sheet1.xml': (xml) => xml.replace('</worksheet>', merged),
    },
  );
  const notes = { faults: new Faults(), warnings: [] };
  const columns = { id: { type: 'text' }, group: { type: 'text' } };
  expect(rowsOfSheet(sheet, columns, notes).map(({ cells }) => `${cells.id}:${cells.group}`)).toEqual([
    'ada:part time',
    'ben:part time',
    'cleo:',
  ]);
  expect(notes.warnings).toEqual([expect.stringMatching(/row 2, column A: "Nurses" is passed over/)]);
});

test.each([
  [46, 1.5625, '37:30'],
  [2, 7.5, '7.50'],
  [2, 7.125, '7.125'],
])('a cell of format %d with the value %d is read as it shows', async (format, value, text) => {
  const edits = { 'xl/styles.xml': (xml) => xml.replaceAll('<xf numFmtId="0"', `<xf numFmtId="${format}"`) };
  expect((await readBack([[value]], edits)).rows).toEqual([[text]]);
});

test.each(["'t Hart", "'-a", "''=b", '=c', '-'])('%s survives a round trip through CSV', (id) => {
  const file = { name: 'a.csv', text: `id\n${guardedCell(id)}\n`, isClosed: true, warnings: [] };
  expect(sheetFromCsv(file, () => true, new Faults()).rows[1]).toEqual([id]);
});

test('times, durations, weekdays and dates without a year', () => {
  expect(['06:00 Uhr', '7.3', '15,30', '7h', '7.5'].map(timeFrom)).toEqual(['06:00', '07:30', '15:30', '07:00', null]);
  expect(['37:30', '7h15', '90 min', '7:75'].map((text) => durationFrom(text, 'hours'))).toEqual([
    37.5,
    7.25,
    1.5,
    null,
  ]);
  expect(['0:30', '00:45:00', '1 h'].map((text) => durationFrom(text, 'minutes'))).toEqual([30, 45, 60]);
  expect(['Mo-Fr', 'Di bis Do', 'Monday to Wednesday', 'Sa–Mo', 'Sundays', 'soon'].map(weekdaysFrom)).toEqual([
    [0, 1, 2, 3, 4],
    [1, 2, 3],
    [0, 1, 2],
    [5, 6, 0],
    [6],
    null,
  ]);
  const near = (text) => datesFrom(text, null, '2027-12-20');
  expect(['24-Dec', '2.1.', 'Jan 3', '27.10.', 'Mo 27.12.', '3/4'].map(near)).toEqual([
    ['2027-12-24'],
    ['2028-01-02'],
    ['2028-01-03'],
    ['2027-10-27'],
    ['2027-12-27'],
    ['2028-03-04', '2028-04-03'],
  ]);
  expect(datesFrom('24-Mar', null)).toEqual([]);
});

test('names match loosely only where one fits, and a nearest name is near', () => {
  const known = new Map(['Part time', 'ab', 'AB', 'A/E'].map((name, k) => [name, k]));
  expect(['part-time', 'ab', 'Ab'].map((text) => nameMeant(text, known))).toEqual(['Part time', 'ab', null]);
  expect(listItems('A/E\nrn / hca, x', (text) => known.has(text))).toEqual(['A/E', 'rn', 'hca', 'x']);
  expect(unknownName('shift', 'Nihgt', ['Early', 'Night'])).toMatch(/nearest is "Night"/);
  expect(unknownName('shift', 'Call', ['Early', 'Night'])).toBe(
    'unknown shift "Call"; expected one of "Early", "Night"',
  );
});
