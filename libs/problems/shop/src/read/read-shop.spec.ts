import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySource } from '@nint/formats';
import { writeWorkbook } from '@nint/tables';
import Ajv from 'ajv';
import { shopProblem } from '../kind';
import { runLane } from '../lanes.fixture';
import { shopSignature } from '../signature';
import { readShop, shopFromJson, shopFromSource } from './read-shop';
import { shopSchema } from './tables';

const ROOT = join(__dirname, '../../../../..');
const FACTORY = join(ROOT, 'examples', 'factory');
const tables = Object.fromEntries(
  readdirSync(FACTORY).map((name) => [name, readFileSync(join(FACTORY, name), 'utf8')]),
);

const fromFiles = (files) =>
  shopFromSource(
    memorySource(
      'works',
      Object.entries(files).map(([name, content]) => ({ name, content })),
    ),
  );
const claims = (name, content) =>
  shopSignature.matches({ name, bytes: Buffer.from(content), text: typeof content === 'string' ? content : '' });
const solved = (definition) => {
  const { shop } = shopFromJson(definition);
  const { best, conflict } = runLane(shop, 'proof', 1);
  return conflict ?? shopProblem.explain(shop, best.x).explanation;
};

test('the folder, a workbook of it and its JSON are one shop, which the published schema allows', async () => {
  const { shop, definition, warnings } = await readShop(FACTORY);
  const workbook = writeWorkbook(
    Object.entries(tables).map(([name, text]) => ({
      name: name.slice(0, -4),
      rows: text
        .trim()
        .split('\n')
        .map((line) => line.split(',')),
    })),
  );
  expect(warnings).toEqual([]);
  expect(claims('book.xlsx', workbook)).toBe(true);
  expect((await fromFiles({ 'book.xlsx': workbook })).shop).toEqual(shop);
  expect(shopFromJson(JSON.parse(JSON.stringify(definition()))).shop).toEqual(shop);
  const schema = JSON.parse(readFileSync(join(ROOT, 'schemas', 'shop.schema.json'), 'utf8'));
  expect(schema).toEqual(shopSchema());
  const validate = new Ajv().compile(schema);
  for (const json of [definition(), JSON.parse(readFileSync(join(ROOT, 'examples', 'refit.json'), 'utf8'))])
    expect([validate(json), validate.errors]).toEqual([true, null]);
});

test('all faults come at once, each with its file, row and column, and a cycle is named', async () => {
  const reading = fromFiles({
    ...tables,
    'jobs.csv': tables['jobs.csv'].replace('2027-03-03 14:00', 'soon'),
    'tasks.csv': tables['tasks.csv']
      .replace('Turn,5,Lathes', 'Turn,five,Lathse')
      .replace('W1,10,Saw,1,Saw,,,,', 'W1,10,Saw,1,Saw,,,,W1.30'),
  });
  const lines = (await reading.catch((error) => error)).message.split('\n  ');
  expect(lines).toEqual([
    '4 faults in the input:',
    expect.stringMatching(/^jobs.csv, row 3, column D \(due\): expected a date/),
    expect.stringMatching(/^tasks.csv, row 3, column D \(duration\): expected a time/),
    'tasks.csv, row 3, column E (machine): unknown resource "Lathse"; the nearest is "Lathes"',
    'tasks.csv, row 12, column I (after): these tasks wait for each other in a circle: W1.10 → W1.20 → W1.30 → W1.10',
  ]);
});

const PSPLIB = `jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
----
  1      1     0       0    0
  2      1     2       1    9
         2     4       2    1
  3      1     3       2    1
  4      1     0       0    0
****
RESOURCEAVAILABILITIES:
  R 1  N 1
    3    5
****`;

test.each([
  ['a job shop', '# two by two\n2 2\n0 3  1 2\n1 4  0 1\n', 6],
  ['a job shop with end marks and a duration of 0', '2 2\r\n0 3 1 0 -1 -1\r\n1 4 -1 -1\r\n', 4],
  ["Taillard's layout", 'Nb of jobs, Nb of Machines\n2 2 11 22 6 6\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n', 6],
  ['a flexible job shop', '2 2 1.5\n2   2 1 3 2 5   1 2 2\n2   1 2 4   2 1 1 2 2\n', 6],
  ['a project with a budget', PSPLIB, 7],
  [
    "a project in MMLIB's style",
    PSPLIB.replace('DURATIONS:', 'DURATIONS').replace('RESOURCEAV', 'RESOURCE AV').replace(/ {2,}/g, '\t'),
    7,
  ],
])('%s is known by its content, and is the same as tables', async (_, text, makespan) => {
  expect(claims('instance', text)).toBe(true);
  const { shop, definition } = await fromFiles({ instance: text });
  expect(runLane(shop, 'proof', 1).best.objective).toBe(makespan);
  expect(solved(definition()).shop.makespan).toBe(makespan);
});

test.each(['3 3\n1 2 1\n2 3 1\n1 3 -1\n', '2 1\n1 2 5\n', 'Minimize\n x\nSubject To\n x >= 1\nEnd\n'])(
  '%j is no shop',
  (text) => {
    expect(claims('instance', text)).toBe(false);
  },
);

test('a night shift is an hour shorter when the clocks go forward, and a task pauses or waits for a whole shift', () => {
  const plan = (pauses) => ({
    ...{ start: '2027-03-27 22:00', timeZone: 'Europe/Berlin', timeUnit: 'hours', pauses },
    calendars: [{ calendar: 'Nights', start: '22:00', end: '06:00' }],
    resources: [{ id: 'M', calendar: 'Nights' }],
    tasks: [{ id: 'T', duration: 8, machine: 'M' }],
  });
  expect(solved(plan(true)).schedule.tasks).toMatchObject([
    { startTime: '2027-03-27T22:00+01:00', endTime: '2027-03-28T23:00+02:00' },
  ]);
  expect(solved(plan(false)).schedule.tasks).toMatchObject([
    { startTime: '2027-03-28T22:00+02:00', endTime: '2027-03-29T06:00+02:00' },
  ]);
});

test('in a plan of days, a task ends on its last working day, and is on time on its due date', () => {
  const { schedule, shop } = solved({
    ...{
      start: '2027-03-04',
      timeUnit: 'days',
      calendars: [{ calendar: 'Week', days: 'Mon-Fri' }],
      closures: [{ from: '2027-03-08' }],
    },
    jobs: [{ id: 'J', due: '2027-03-09' }],
    resources: [{ id: 'Crew', capacity: 2, calendar: 'Week' }],
    tasks: [{ duration: 3, needs: '2 Crew' }],
  });
  expect(schedule.tasks).toMatchObject([{ id: 'J.1', startTime: '2027-03-04', endTime: '2027-03-09' }]);
  expect(shop.jobs[0].delays).toEqual([]);
});

test('a conflict names only the tasks and rules that clash', async () => {
  const factory = (await readShop(FACTORY)).definition();
  const jobs = factory.jobs.map((job) =>
    ['S1', 'G1'].includes(job.id)
      ? { ...job, deadline: '2027-03-09' }
      : job.id === 'W1'
        ? { ...job, deadline: '2027-03-01 12:30' }
        : job,
  );
  const { summary, rules } = solved({ ...factory, jobs });
  expect(summary).toMatch(/^There is no schedule for W1\.\d0 and W1\.\d0\.$/);
  expect(rules.map(({ rule }) => rule)).toEqual(['deadline', 'precedence', 'duration', 'duration']);
});

test('a greatest lag that a setup cannot keep is a conflict, however long the plan', () => {
  const { rules } = solved({
    end: 200_000_000,
    resources: [{ id: 'M' }],
    tasks: [
      { id: 'a', duration: 1, machine: 'M', family: 'x' },
      { id: 'b', duration: 1, machine: 'M', family: 'y', after: 'a', maxLag: 1 },
    ],
    setups: [{ time: 2 }],
    closures: [{ from: 3, to: 4 }],
  });
  expect(rules.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['maxLag', 'setupTime']));
});

test("a late job's delays add up to its end, and name what it waited for", () => {
  const { shop } = solved({
    resources: [{ id: 'M' }],
    jobs: [
      { id: 'A', due: 5, priority: 9, family: 'x' },
      { id: 'B', release: 1, due: 5, family: 'y' },
    ],
    tasks: ['A', 'B'].map((job) => ({ job, duration: 5, machine: 'M' })),
    setups: [{ time: 2 }],
  });
  expect(shop.jobs[1].delays.map(({ message }) => message)).toEqual([
    '4 waiting for M, behind A',
    '2 waiting for setups on M',
    '5 of its own work',
    '1 until its release',
  ]);
  expect(shop.criticalPath).toEqual(['A.1', 'B.1']);
});

test('a family in another case, and a moment as a spreadsheet counts it, mean the same', async () => {
  const jobs = tables['jobs.csv'].replace('1,steel,S1', '1,Steel.,S1').replace('2027-03-05 12:00', '46451.5');
  expect((await fromFiles({ ...tables, 'jobs.csv': jobs })).shop).toEqual((await readShop(FACTORY)).shop);
});
