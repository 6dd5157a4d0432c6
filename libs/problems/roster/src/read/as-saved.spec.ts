// The same roster, as people and spreadsheets save it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { workbookOf } from '@nint/testing';
import Ajv from 'ajv';
import { zipSync } from 'fflate';
import { rosterCost } from '../assess';
import { rosterSchema } from './tables';
import { BENCHMARK, readSaved, ROOT, WARD } from './ward.fixture';

const ACCENTED = { ...WARD, employees: WARD.employees.replace('Cleo Sample', 'Cléo Šample') };
const everyTable = (change) =>
  Object.fromEntries(Object.entries(ACCENTED).map(([name, text]) => [name, change(text, name)]));
const byRow = (change) => (text, name) =>
  text
    .trimEnd()
    .split('\n')
    .map((line, k) => change(line.split(','), k, name).join(','))
    .join('\n');
const dates = (form) => (text) => text.replace(/(\d{4})-(\d\d)-(\d\d)/g, form);
const monthName = (month) => (month === '03' ? 'March' : 'April');
const times = (form) => (text) => text.replace(/(\d\d):(\d\d)/g, form);

let clean;
beforeAll(async () => (clean = await readSaved(ACCENTED)));

test.each([
  ['semicolons and decimal commas', (text) => text.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2')],
  ['tabs', (text) => text.replaceAll(',', '\t')],
  ['a line that names the delimiter', (text) => `sep=;\n${text.replaceAll(',', ';')}`],
  ['every cell in quotation marks', byRow((cells) => cells.map((cell) => `"${cell}"`))],
  ['blanks around the cells', byRow((cells) => cells.map((cell) => ` ${cell}\u00a0`))],
  ['a title above the header', (text) => `"Ward 7, spring",,\n\n${text}`],
  ['empty rows', (text) => text.replaceAll('\n', '\n,,\n\n')],
  ['headers in another case', (text) => text.replace(/.*/, (header) => header.replace(/[A-Z]/g, ' $&').toUpperCase())],
  ['columns in another order', byRow((cells) => cells.toReversed())],
  ['extra columns', byRow((cells, k) => ['', ...cells, k === 0 ? 'Remarks' : '"see me, please"'])],
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['CR alone, and no last line end', (text) => text.trimEnd().replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text.replace('Š', '\x8a'), 'latin1')],
  ['accents as separate marks', (text) => text.normalize('NFD')],
  ['gzip', (text) => gzipSync(text)],
  ['shares in percent', (text) => text.replaceAll('0.6', '60%')],
  ['dates as 15/03/2027', dates('$3/$2/$1')],
  ['dates as 3/15/27', dates((_, y, m, d) => `${+m}/${+d}/${y.slice(2)}`)],
  ['dates as 15.03.2027', dates('$3.$2.$1')],
  ['dates as 2027/03/15', dates('$1/$2/$3')],
  ['dates as 15-Mar-27', dates((_, y, m, d) => `${d}-${monthName(m).slice(0, 3)}-${y.slice(2)}`)],
  ['dates as March 15 2027', dates((_, y, m, d) => `${monthName(m)} ${+d} ${y}`)],
  ['dates that have lost their format', dates((date) => Date.parse(date) / 864e5 + 25_569)],
  ['a row of totals', (text, name) => (name === 'settings' ? text : `${text}Total,3\n`)],
  ['a code fence', (text) => `\`\`\`csv\n${text}\`\`\`\n`],
  ['dates with midnight', dates('$& 00:00:00')],
  ['times with seconds', times('$&:00')],
  ['times as 1:30 PM', times((_, h, m) => `${h % 12}:${m} ${h < 12 ? 'AM' : 'PM'}`)],
  ['times as 13.30', times('$1.$2')],
  ['times as 1330', times('$1$2')],
])('tables with %s', async (_, change) => {
  const { period, ...roster } = (await readSaved(everyTable(change))).roster;
  expect({ ...roster, period: { ...period, dateOrder: null } }).toEqual(clean.roster);
});

test.each([
  ['Cover.CSV', WARD.cover],
  ['cover.csv.gz', gzipSync(WARD.cover)],
  ['cover.txt', WARD.cover.replaceAll(',', '\t')],
  ['Spring roster - Cover.csv', WARD.cover],
  ['cover.xlsx', workbookOf({ Sheet1: WARD.cover })],
])('a table in the file %s', async (name, content) => {
  expect((await readSaved({ ...ACCENTED, cover: null, [name]: content })).definition).toEqual(clean.definition);
});

test('what is passed over, or guessed, gets a warning', async () => {
  const skills = Buffer.from('id,café\nregistered\nin charge\n', 'latin1');
  const { warnings } = await readSaved({ ...WARD, skills, notes: 'a,b\n', pinned: '\ufeff\r\n', '~$cover.csv': 'x' });
  expect(warnings).toEqual(
    [/notes.csv is passed over/, /pinned.csv is empty/, /Windows-1252/, /column "café"/].map(expect.stringMatching),
  );
  expect(clean.warnings).toEqual([]);
});

test('a date that could be read two ways is refused, until an option or a setting settles it', async () => {
  const files = { settings: 'start,03/04/2027\ndays,7\n', shifts: WARD.shifts, employees: 'id\na\n' };
  await expect(readSaved(files)).rejects.toThrow(/row 1, column B.* could be 2027-04-03 or 2027-03-04; .*--date-order/);
  expect((await readSaved(files, '', { dateOrder: 'mdy' })).definition.start).toBe('2027-03-04');
  expect((await readSaved({ ...files, settings: `${files.settings}date order,DMY\n` })).definition.start).toBe(
    '2027-04-03',
  );
});

test.each([
  ['rule,limit\nmaxHours,"1,250"\n', null],
  ['rule;limit\nmaxHours;1.250\n', null],
  ['rule;limit\nmaxHours;1,250\n', 1.25],
  ['rule,limit\nmaxHours,1.250\n', 1.25],
  ['rule;limit\nmaxHours;1 250\n', 1250],
])('the limit in %j is %p', async (rules, limit) => {
  const reading = readSaved({ ...WARD, rules });
  if (limit === null) await expect(reading).rejects.toThrow('could be read two ways');
  else expect((await reading).definition.rules[0].limit).toBe(limit);
});

describe('a workbook', () => {
  const read = (content) => readSaved({ 'ward.xlsx': content }, 'ward.xlsx');
  const withWeight = (cell) => workbookOf({ ...WARD, rules: `rule,limit,weight\nmaxHours,100,${cell}` });

  test('with a sheet for each table gives the same roster', async () => {
    const { cover, ...others } = everyTable((text) => `Ward 7\n\n${text}`);
    expect((await read(workbookOf({ ...others, Cover: cover, Notes: 'Ask Ada' }))).definition).toEqual(
      clean.definition,
    );
  });

  test.each([
    [
      'a failed formula',
      withWeight('<c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c>'),
      /sheet rules, row 2, column C .*#DIV\/0!/,
    ],
    ['a formula with no value', withWeight('<c r="C2"><f>2*3</f><v></v></c>'), /row 2, column C .*"=2\*3"/],
    ['a stray cell at its far corner', withWeight('<c r="XFD1048576"><v>1</v></c>'), /span more than/],
    ['its end missing', workbookOf(WARD).subarray(0, -30), /cut short/],
    ['damaged data', workbookOf(WARD).fill(255, 60, 90), /damaged/],
    ['no sheets', zipSync({ 'model.lp': new Uint8Array(9) }), /no .xlsx workbook/],
    ['the old format', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /save it as plain .xlsx/],
  ])('with %s is refused', (_, content, message) => expect(read(content)).rejects.toThrow(message));
});

describe('JSON', () => {
  test('gives the same roster as the tables', async () => {
    const { roster } = await readSaved({ 'ward.json': JSON.stringify(clean.definition) }, 'ward.json');
    expect(roster).toEqual(clean.roster);
  });

  test('has a published schema, which is that of the reader', () => {
    const schema = JSON.parse(readFileSync(join(ROOT, 'schemas', 'roster.schema.json'), 'utf8'));
    expect(schema).toEqual(rosterSchema());
    const passes = new Ajv().compile(schema);
    const manual = readFileSync(join(ROOT, 'docs', 'roster-files.md'), 'utf8');
    const sample = JSON.parse(/```json\n(.*?)```/s.exec(manual)[1]);
    expect([clean.definition, sample, { ...sample, covers: [] }].map((roster) => passes(roster))).toEqual([
      true,
      true,
      false,
    ]);
  });
});

describe("the benchmark's text", () => {
  const read = async (text) => (await readSaved({ 'small.txt': text }, 'small.txt')).roster;

  test('has its costs and its hard rules', async () => {
    const roster = await read(BENCHMARK);
    const costWith = (a, b) => rosterCost(roster, [a, b]);
    expect(costWith([0, 1, 0], [2, 2, 2])).toBe(2 + 3 + 4);
    expect(costWith([0, 2, 0], [0, 0, 0])).toBe(100 + 100 + 4 + 50);
    const illegal = [
      [
        [0, 0, 0],
        [0, 0, 0],
      ],
      [
        [0, 1, 1],
        [0, 0, 0],
      ],
      [
        [0, 1, 0],
        [0, 0, 1],
      ],
      [
        [0, 1, 0],
        [2, 0, 2],
      ],
      [
        [0, 1, 0],
        [0, 2, 0],
      ],
    ];
    expect(illegal.map((lines) => costWith(...lines))).toEqual(new Array(5).fill(Infinity));
  });

  test('may be in UTF-16 with CRLF and blanks, and gzipped', async () => {
    const text = `\ufeff${BENCHMARK.replaceAll(',', ', ').replaceAll('\n', ' \r\n')}`;
    expect(await read(gzipSync(Buffer.from(text, 'utf16le')))).toEqual(await read(BENCHMARK));
  });
});
