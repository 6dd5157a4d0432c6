import { gzipSync } from 'node:zlib';
import { InputError, LimitError, withLimits } from '@nint/model';
import { Random, range } from '@nint/numerics';
import { workbookOf } from '@nint/testing';
import { rosterOf } from '../rosters.fixture';
import { BENCHMARK, readSaved, WARD } from './ward.fixture';

const messageOf = (reading) =>
  reading.then(
    () => 'it was read',
    (error) => (error instanceof InputError ? error.message : Promise.reject(error)),
  );

test('all faults are listed at once, each with its file, row and column, and the nearest name', async () => {
  const message = await messageOf(
    readSaved({
      ...WARD,
      employees: `${WARD.employees}ben,Ben Again,,,1\n`,
      leave: 'employee,from\nhanna,2027-03-22\nada,2027-04-12\n',
      cover: 'shift,skill,wanted\nEe,,1\nL,registred,1\nN,,-2\n',
    }),
  );
  expect(message.split('\n  ')).toEqual([
    '5 faults in the input:',
    'employees.csv, row 16, column A (id): the employee "ben" is already defined at employees.csv, row 3',
    'cover.csv, row 2, column A (shift): unknown shift "Ee"; expected one of "E", "L", "N"',
    'cover.csv, row 3, column B (skill): unknown skill "registred"; the nearest is "registered"',
    'cover.csv, row 4, column C (wanted): expected a whole number from 0, but found "-2"',
    'leave.csv, row 2, column A (employee): unknown employee "hanna"; the nearest is "hana"',
  ]);
});

test.each([
  [{ shifts: null }, 'needs the table "shifts"'],
  [{ rules: null, ruels: WARD.rules }, 'unknown table "ruels"; the nearest is "rules"'],
  [{ 'rules.tsv': WARD.rules }, 'this table is also in'],
  [
    { rules: WARD.rules.replace('weight', 'wieght') },
    'row 1, column E: unknown column "wieght"; the nearest is "weight"',
  ],
  [{ rules: 'rule,limit\nmaxWeekend,1\n' }, 'the nearest is "maxWeekends"'],
  [{ rules: 'rule,who,limit\nmaxHours,ful time,1\n' }, 'the nearest is "full time"'],
  [{ rules: 'rule,limit\nmaxHours,37,5\n' }, 'row 2, column C: this cell has no header'],
  [{ rules: 'rule,limit\n"maxHours,37\n' }, 'a quotation mark is never closed'],
  [{ cover: 'shift,least,most\nE,3,2\n' }, 'the least, 3, is above the most'],
  [{ cover: 'shift,wanted\nE,3\nE,2\n' }, 'is already given at cover.csv, row 2'],
  [{ shifts: WARD.shifts.replace('15:00', '25:00') }, 'row 2, column D (end): expected a clock time'],
  [{ settings: WARD.settings.replace('London', 'Londn') }, 'the nearest is "Europe/London"'],
  [{ settings: WARD.settings.replace('formatVersion,1', 'formatVersion,2') }, 'reads version 1, not 2'],
  [{ settings: WARD.settings.replace('2027-04-11', '2027-02-30') }, 'expected a date'],
  [{ history: WARD.history.replace('03-13', '03-1e') }, 'history.csv, row 1, column C: expected a date'],
  [{ history: 'employee,day,shift\nada,2027-03-15,E\n' }, 'is not in the year before the period'],
  [{ pinned: 'employee,day,shift\nada,1,E\nada,2027-03-16,L\n' }, 'ada already has an assignment on 2027-03-16'],
  [{ leave: 'employee,from,to\nada,2027-03-20,2027-03-19\n' }, 'ends before it begins'],
])('%j is refused', async (files, cause) => {
  expect(await messageOf(readSaved({ ...WARD, ...files }))).toContain(cause);
});

test('a fault in JSON has its line and path, and a misspelt key the right one', async () => {
  const text =
    '{"days": 7, "timezone": "UTC",\n"shifts": [{"id": "D", "minutes": 480}],\n"employees": [{"id": "a", "skils": []}],\n"cover": [{"shift": "E", "wanted": 1}]}';
  expect((await messageOf(readSaved({ 'r.json': text }, 'r.json'))).split('\n  ').slice(1)).toEqual([
    'r.json:1: timezone: unknown key "timezone"; the nearest is "timeZone"',
    'r.json:3: employees[0].skils: unknown key "skils"; the nearest is "skills"',
    'r.json:4: cover[0].shift: unknown shift "E"; expected one of "D"',
  ]);
});

test("a fault in the benchmark's text has its row and column", async () => {
  const text = BENCHMARK.replace('A,1,L,2', 'AA,3,L,2').replace('2,L,1', '2,L,-1');
  expect((await messageOf(readSaved({ 'r.txt': text }, 'r.txt'))).split('\n  ').slice(1)).toEqual(
    [/row 28, column 3: .*"-1"/, /^r.txt, row 17, column 1: .*one of "A", "B"/, /row 17, column 2: 3 is outside/].map(
      expect.stringMatching,
    ),
  );
});

describe('a file that was cut short', () => {
  test("of the benchmark's text is refused, or has a warning while its cover shows no order yet", async () => {
    for (const length of range(BENCHMARK.indexOf('SECTION_SHIFT_OFF'), BENCHMARK.length - 1)) {
      const said = await readSaved({ 'r.txt': BENCHMARK.slice(0, length) }, 'r.txt').then(
        ({ warnings }) => (length < BENCHMARK.indexOf(',E,1,100') ? warnings.join() : 'it was read'),
        ({ message }) => message,
      );
      expect([length, said]).toEqual([length, expect.stringContaining('cut short')]);
    }
  });

  test.each([
    ['CSV', { ...WARD, rules: WARD.rules.slice(0, -5) }, ''],
    ['a grid', { ...WARD, history: WARD.history.slice(0, -11) }, ''],
    ['gzip', { ...WARD, rules: gzipSync(WARD.rules).subarray(0, -12) }, ''],
    ['JSON', { 'r.json': '{"days": 7, "shifts": [{"id": "D"}' }, 'r.json'],
  ])('of %s is refused', async (_, files, only) => {
    expect(await messageOf(readSaved(files, only))).toContain('cut short');
  });
});

test('a roster beyond a limit is refused before anything is made for it, and the limit can be set', async () => {
  const lasting = (days) => () => rosterOf({ days, shifts: [{ id: 'D', minutes: 1 }], employees: [{ id: 'a' }] });
  expect(lasting(1e9)).toThrow(LimitError);
  expect(lasting(10_001)).toThrow('--max-horizon');
  expect(withLimits({ horizon: 10_001 }, lasting(10_001)).period.days).toBe(10_001);
  const messageUnder = (limits, ...saved) => messageOf(withLimits(limits, () => readSaved(...saved)));
  expect(await messageUnder({ horizon: 27 }, WARD)).toMatch(/^settings.csv, row 5, column B \(end\): 28 days/);
  expect(await messageUnder({ variables: 1000 }, WARD)).toContain('(employees × days × shifts): 1176 variables');
  expect(await messageUnder({ unpackedBytes: 9000 }, { 'w.xlsx': workbookOf(WARD) }, 'w.xlsx')).toContain(
    '--max-unpacked-bytes',
  );
  expect(await messageOf(readSaved({ ...WARD, leave: `employee${'\n'.repeat(2 ** 20 + 1)}` }))).toContain(
    'more than 1048576 rows',
  );
});

test('a mutated table gives a roster or a placed fault, never a crash', async () => {
  const random = new Random(1);
  const scraps = ['', ',', '\n', '"', '-', '0', '9', '1e9', '99999999', '|', ';', 'N', '__proto__', '2027-03-15', '.'];
  let refused = 0;
  for (let round = 0; round < 60; round++) {
    const [name, text] = random.pick([...Object.entries(WARD), ['r.txt', BENCHMARK], ['r.txt', BENCHMARK]]);
    const at = random.below(text.length);
    const mutated = text.slice(0, at) + random.pick(scraps) + text.slice(at + random.below(4));
    const message = await messageOf(
      name === 'r.txt' ? readSaved({ [name]: mutated }, name) : readSaved({ ...WARD, [name]: mutated }),
    );
    expect(message).toMatch(/it was read|\.(csv|txt)/);
    refused += Number(message !== 'it was read');
  }
  expect(refused).toBeGreaterThan(15);
});
