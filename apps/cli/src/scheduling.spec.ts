// A planner's way through the built command.
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(__dirname, '../../..');
const WARD = join(ROOT, 'examples/ward');
const PLANTS = join(ROOT, 'examples/plants.json');
const folder = mkdtempSync(join(tmpdir(), 'nint-'));
const textOf = (name) => readFileSync(join(folder, name), 'utf8');

function nint(...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'dist/cli.js'), ...words], {
    cwd: folder,
    encoding: 'utf8',
  });
  return {
    code: status,
    out: stdout,
    err: stderr,
    json: words.includes('--json') && stdout ? JSON.parse(stdout) : null,
  };
}

function wardWith(name, additions) {
  cpSync(WARD, join(folder, name), { recursive: true });
  for (const [table, rows] of Object.entries(additions)) appendFileSync(join(folder, name, `${table}.csv`), rows);
  return name;
}

let solved, published;

beforeAll(() => {
  solved = nint('solve', WARD, '--work-limit', '0.2', '--output', 'published.csv', '--report', 'ward.html');
  published = nint('check', WARD, 'published.csv', '--json').json;
});

afterAll(() => rmSync(folder, { recursive: true }));

test('solve prints the grid, and saves a table that check scores alike', () => {
  expect(solved.code).toBe(0);
  expect(solved.out).toMatch(/^Ada Sample( +[ELN.]){28}$/m);
  expect(Number(/Objective +(.*)/.exec(solved.out)[1])).toBeCloseTo(published.objective);
  expect(published).toMatchObject({ feasible: true, violations: [] });
  expect(textOf('ward.html')).toContain('<h1>Sample ward</h1>');
});

test('check explains a roster that was edited by hand', () => {
  writeFileSync(join(folder, 'edited.csv'), textOf('published.csv').replace(/^(ben,Ben Sample(,\w?){7}),/m, '$1,E'));
  const { code, out } = nint('check', WARD, 'edited.csv');
  expect([code, out]).toEqual([
    1,
    expect.stringContaining('Ben Sample is away (annual leave) on Mon 2027-03-22, but works Early.'),
  ]);
});

test('replan covers a sick call, keeps the frozen days and a pin, and lists every change', () => {
  const work = ({ schedule }) =>
    new Map(schedule.assignments.map(({ employee, day, shift }) => [`${employee} ${day}`, shift]));
  const sick = published.schedule.assignments.find(({ day, shift }) => day === 10 && shift === 'N').employee;
  const amendments = ['--sick', `${sick}:2027-03-25`, '--frozen-before', '2027-03-24', '--pin', 'gus:2027-04-06:off'];
  const { code, json } = nint(
    'replan',
    WARD,
    'published.csv',
    ...amendments,
    '--work-limit',
    '2',
    '--json',
    '--output',
    'new.ics',
  );
  const [before, after] = [work(published), work(json)];
  const differing = [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => before.get(key) !== after.get(key),
  );
  expect([code, after.has(`${sick} 10`), after.has('gus 22')]).toEqual([0, false, false]);
  expect(json.changes.map(({ employee, day }) => `${employee} ${day}`).sort()).toEqual(differing.sort());
  expect(json.changes[0].day).toBeGreaterThanOrEqual(9);
  expect(json.changes.length).toBeLessThan(12);
  expect(json.costs.byRule).toContainEqual({ rule: 'change', cost: 20 * json.changes.length });
  expect(textOf('new.ics')).toContain('STATUS:CANCELLED');
});

test.each([
  [
    'the employee',
    { pinned: 'employee,day,shift\nada,2027-03-16,N\nada,2027-03-17,E\n', skills: 'spare\n' },
    /No line of work for Ada Sample.*\n.*pinned to Night on Tue 2027-03-16.*\n.*pinned to Early.*\n.*Ada Sample('s shifts| rests).*\n$/,
  ],
  [
    'the day',
    { cover: '2027-03-23,E,in charge,4,,\n' },
    /on Tue 2027-03-23 needs 4 shifts, and the 4 people who count for it may work 3 of them.*\n.*needs at least 4 people with the skill in charge.\n.*Ben Sample is away.*\n$/,
  ],
])('where no legal roster exists, %s is named, with the few rules that conflict', (name, additions, words) => {
  const { code, out } = nint('solve', wardWith(name, additions), '--work-limit', '10', '--output', 'none.csv');
  expect([code, out, existsSync(join(folder, 'none.csv'))]).toEqual([1, expect.stringMatching(words), false]);
  expect(out).toMatch(/^Status +infeasible/);
});

test('a commitment problem is solved with its prices, also by the generic engines, and checked', () => {
  const firstHours = (key, value) => (key === 'time_periods' ? 9 : value.length === 24 ? value.slice(0, 9) : value);
  writeFileSync(join(folder, 'morning.json'), JSON.stringify(JSON.parse(readFileSync(PLANTS, 'utf8'), firstHours)));
  const { json } = nint('solve', 'morning.json', '--json', '--output', 'plants-result.json');
  expect(json).toMatchObject({ status: 'optimal', prices: { energy: { length: 9 }, reserve: { length: 9 } } });
  expect(json.schedule.units.at(-1)).toEqual({ name: 'solar', power: expect.any(Array) });
  expect(nint('check', 'morning.json', 'plants-result.json', '--json').json).toMatchObject({
    feasible: true,
    objective: json.objective,
  });
  const generic = nint('solve', 'morning.json', '--strategy', 'binary', '--json').json;
  expect([generic.status, generic.objective / json.objective]).toEqual(['optimal', expect.closeTo(1, 3)]);
});

test('--date-order settles dates that could be read two ways', () => {
  const roster = { start: '03/04/2027', days: 1, shifts: [{ id: 'D', minutes: 60 }], employees: [{ id: 'a' }] };
  writeFileSync(join(folder, 'open.json'), JSON.stringify(roster));
  expect(nint('solve', 'open.json')).toMatchObject({ code: 2, err: expect.stringContaining('--date-order') });
  expect(nint('solve', 'open.json', '--date-order', 'dmy', '--json').json).toMatchObject({
    status: 'optimal',
    roster: { start: '2027-04-03' },
  });
});

test.each([
  [
    ['replan', WARD, 'published.csv', '--sick', 'adda:2027-05-01'],
    /--sick adda.*nearest is "ada"\n.*outside the period/,
  ],
  [['solve', PLANTS, '--output', 'plants.ics'], /only a shop or a roster/],
  [['solve', wardWith('own', {}), '--output', 'own/cover.csv'], /the problem's own tables/],
])('%j exits 2 with its cause', (words, cause) => {
  expect(nint(...words)).toMatchObject({ code: 2, out: '', err: expect.stringMatching(cause) });
});
