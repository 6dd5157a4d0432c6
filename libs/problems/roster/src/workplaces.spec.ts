// What a planner's own files mean, with values that can be worked out by hand.
import { join } from 'node:path';
import { runForWork } from '@nint/problems/schedule/testing';
import { workbookOf } from '@nint/testing';
import { explainRoster } from './explain';
import { rosterProblem } from './kind';
import { gridOf } from './point';
import { readRoster, rosterFromJson } from './read/read-roster';
import { readRosterSchedule } from './read/read-schedule';
import { rosterTemplate } from './read/template';
import { readSaved, ROOT } from './read/ward.fixture';
import { leastCost, rosterOf } from './rosters.fixture';
import { suggest } from './suggest';

const TABLES = {
  settings: 'setting,value\nstart,2027-03-22\ndays,7\ntimeZone,Europe/London\n',
  shifts: 'id,start,end\nD,08:00,16:00\n',
  employees: 'id,name,groups\nada,Ada,part time\nben,Ben,Part  Time\n',
  cover: 'shift,least,most\nD,1,1\n',
};
const WEEK = {
  start: '2027-03-22',
  days: 7,
  shifts: [{ id: 'D', start: '08:00', end: '16:00' }],
  employees: [{ id: 'ada' }, { id: 'ben' }],
};
const read = (files) => readSaved({ ...TABLES, ...files });
const works = (employee, days, shift = 'D') => days.map((day) => ({ employee, day, shift }));
const PUBLISHED = [...works('ada', [0, 1, 2, 3]), ...works('ben', [4, 5, 6])];
const check = (roster, assignments) => readRosterSchedule(roster, { schedule: { assignments } }).check();

describe('a spreadsheet as a planner keeps it', () => {
  test.each([
    [{ rules: 'rule,who,limit\nmaxHours,PART TIME,37:30\n' }, { kind: 'maxHours', employee: 1, limit: 2250 }],
    [{ 'rules (1)': 'rule,who,limit\nmaxShifts,all,3\n' }, { kind: 'maxShifts', employee: 1, limit: 3 }],
    [{ 'Annual Leave': 'employee,from\nAda,24-Mar\n' }, { kind: 'leave', employee: 0, first: 2 }],
    [{ holidays: 'employee,from\nben,27.03.\n' }, { kind: 'leave', employee: 1, first: 5 }],
    [{ requests: 'employee,day,wish\nada,Monday to Wednesday,off\n' }, { kind: 'request', day: 2 }],
    [{ published: 'employee,22-Mar,23-Mar\nada,D,AL\n' }, { kind: 'leave', first: 1, reason: 'annual leave' }],
  ])('%j is read', async (files, rule) => {
    expect((await read(files)).roster.rules).toContainEqual(expect.objectContaining(rule));
  });

  test.each([
    [
      { employees: 'id,name\nada,Ada\nHealthcare assistants,\nben,Ben\n' },
      /row 3.*"Healthcare assistants" is passed over/,
    ],
    [{ employees: 'id,share\nada,1\nben,60\n' }, /row 3, column B.*write 0.6/],
    [{ cover: 'day,shift,least\nMo-Fr,D,1\n' }, /no row of cover for D on Sat 2027-03-27 and Sun/],
    [{ leave: 'employee,from\nada,2027-08-01\n' }, /leave.csv, row 2 is about days outside the period/],
    [{ history: 'employee,2027-03-21\nada,D\nzoe,D\n' }, /zoe is not among the employees/],
  ])('%j gets a warning', async (files, words) => {
    const { warnings, roster, definition } = await read(files);
    expect([warnings, roster.employees.length]).toEqual([[expect.stringMatching(words)], 2]);
    expect(rosterOf(definition)).toEqual(roster);
  });

  test('a time zone may have its name from Windows, but no abbreviation', async () => {
    const zoneOf = async (name) =>
      (await read({ settings: TABLES.settings.replace('Europe/London', `"${name}"`) })).roster.period.timeZone;
    expect(await zoneOf('W. Europe Standard Time')).toBe('Europe/Berlin');
    expect(await zoneOf('(UTC+00:00) Dublin, Edinburgh, Lisbon, London')).toBe('Europe/London');
    await expect(zoneOf('IST')).rejects.toThrow('Europe/Dublin');
  });

  test('a rule refuses a cell that it does not read', async () => {
    const workbook = workbookOf({ ...TABLES, rules: 'rule,limit,pattern\nmaxShifts,3,D D\n' });
    await expect(readSaved({ 'w.xlsx': workbook }, 'w.xlsx')).rejects.toThrow(
      'column C (pattern): maxShifts takes no pattern',
    );
  });
});

test.each(['store', 'on-call', 'template'])(
  'the %s is read without a warning, is the same as JSON, and gets a legal roster',
  async (name) => {
    const { roster, definition, warnings } = await (name === 'template'
      ? readSaved({ 'r.xlsx': rosterTemplate() }, 'r.xlsx')
      : readRoster(join(ROOT, 'examples', name)));
    expect([warnings, rosterOf(JSON.parse(JSON.stringify(definition)))]).toEqual([[], roster]);
    const { best } = await runForWork(rosterProblem, roster, 0.05, false);
    const { assignments } = explainRoster(roster, gridOf(roster, best.x)).explanation.schedule;
    expect(check(roster, assignments)).toMatchObject({ feasible: true, objective: expect.closeTo(best.objective, 6) });
  },
);

test('pay is wages, premiums and overtime, apart from the cost', () => {
  const premiums = [
    { day: 'holidays', percent: 50 },
    { perHour: 3, aboveHours: 30 },
  ];
  const roster = rosterOf({
    ...WEEK,
    employees: [{ id: 'ada', hourlyRate: 10 }, { id: 'ben' }],
    holidays: [{ day: 1 }],
    premiums,
  });
  const { objective, explanation } = check(roster, PUBLISHED);
  expect([objective, explanation.roster.pay]).toEqual([0, { wages: 320, premiums: 40, overtime: 6, total: 366 }]);
});

test('fairness leaves out someone who cannot do the work, and counts what is carried over', () => {
  const rules = [
    { rule: 'maxShifts', who: 'cleo', limit: 0 },
    { rule: 'fairShifts', limit: 1, weight: 10 },
  ];
  const definition = { ...WEEK, employees: [...WEEK.employees, { id: 'cleo' }], rules };
  expect(check(rosterOf(definition), PUBLISHED).objective).toBe(0);
  expect(
    check(rosterOf({ ...definition, carried: [{ employee: 'ada', rule: 'fairShifts', amount: 2 }] }), PUBLISHED)
      .objective,
  ).toBe(20);
});

describe('a replan after a sick call', () => {
  const replan = {
    ...WEEK,
    cover: [{ shift: 'D', least: 1, most: 1 }],
    published: PUBLISHED,
    leave: [{ employee: 'ben', from: 5, reason: 'sick' }],
  };

  test.each([
    [{ rules: [{ rule: 'maxConsecutiveDays', limit: 3 }] }, /frozen days already break.*day 4 in a row/],
    [{ requests: [{ employee: 'ben', day: 5, wish: 'on' }] }, /A sick call overrides/],
    [{ rules: [{ rule: 'minHours', limit: 24 }] }, /^$/],
    [{ rules: [{ rule: 'minConsecutiveDays', who: 'ben', limit: 2 }] }, /^$/],
  ])('with %j changes two days', (more, words) => {
    const { roster, warnings } = rosterFromJson({ ...replan, frozenBefore: 5, ...more });
    expect([leastCost(roster), warnings.join()]).toEqual([40, expect.stringMatching(words)]);
  });

  test('warns of a change to an earlier day, unless those are frozen', () => {
    const { warnings } = check(rosterOf(replan), [...works('ada', [1, 2, 3, 5]), ...works('ben', [0, 4, 6])]);
    expect(warnings).toEqual([expect.stringMatching(/2 changes before the sick call.*--frozen-before 2027-03-27/)]);
  });
});

test('a suggestion ranks those who can take a shift, and names the rule in the way of the others', () => {
  const roster = rosterOf({
    ...WEEK,
    employees: ['ada', 'ben', 'cleo', 'dev'].map((id) => ({ id })),
    cover: [{ shift: 'D', wanted: 1 }],
    rules: [{ rule: 'maxConsecutiveDays', limit: 4 }],
    requests: [{ employee: 'cleo', day: 'Fri', wish: 'off', weight: 7 }],
  });
  const { candidates, blocked } = suggest(
    roster,
    { schedule: { assignments: PUBLISHED } },
    { day: '2027-03-26', employee: 'ben' },
  );
  expect(candidates.map(({ employee, cost }) => [employee, cost])).toEqual([
    ['dev', -100],
    ['cleo', -93],
  ]);
  expect(blocked).toMatchObject([{ employee: 'ada', reasons: [{ rule: 'maxConsecutiveDays', day: 4 }] }]);
});

test('a shortage is told by its sums, or is listed as open shifts', async () => {
  const short = { ...WEEK, cover: [{ shift: 'D', least: 1 }], rules: [{ rule: 'maxHours', limit: 24 }] };
  const { conflict } = await runForWork(rosterProblem, rosterOf(short), 0.001, true);
  expect(conflict.summary).toMatch(/needs 56 hours, and the 2 people who count for it may work 48/);
  const { objective, explanation } = check(rosterOf({ ...short, openShifts: true }), PUBLISHED.slice(1));
  expect([objective, explanation.roster.cover.filter(({ open }) => open)]).toMatchObject([1000, [{ day: 0, open: 1 }]]);
});

test('INRC-II costs what its rules say, joined or in parts', async () => {
  const parts = {
    'Sc.txt':
      'SCENARIO = s\nWEEKS = 1\nSKILLS = 1\nNurse\nSHIFT_TYPES = 2\nEarly (2,3)\nLate (1,5)\nFORBIDDEN_SHIFT_TYPES_SUCCESSIONS\nEarly 0\nLate 1 Early\nCONTRACTS = 1\nFull (5,6) (2,4) (2,3) 0 1\nNURSES = 1\nA Full 1 Nurse\n',
    'H0.txt': 'HISTORY\n0 s\nNURSE_HISTORY\nA 0 0 Early 3 3 0\n',
    'WD-0.txt': `WEEK_DATA\ns\nREQUIREMENTS\nEarly Nurse (1,2)${' (0,0)'.repeat(6)}\nLate Nurse${' (0,0)'.repeat(7)}\nSHIFT_OFF_REQUESTS = 1\nA Any Sat\n`,
  };
  const text = Object.values(parts).join('\n');
  for (const { roster } of [await readSaved(parts), await readSaved({ 'n.txt': text }, 'n.txt')]) {
    const { feasible, explanation } = check(roster, works('A', [0, 5], 'Early'));
    expect([feasible, explanation.schedule.assignments[0].skill]).toEqual([true, 'Nurse']);
    expect(Object.fromEntries(explanation.costs.byRule.map(({ rule, cost }) => [rule, cost]))).toEqual({
      cover: 30,
      maxConsecutiveDays: 15,
      minConsecutiveDays: 15 + 30,
      maxConsecutiveDaysOff: 30,
      request: 10,
      completeWeekends: 30,
      minShifts: 3 * 20,
      maxWeekends: 30,
    });
  }
  await expect(readSaved({ 'n.txt': text.slice(0, text.indexOf('Late Nurse')) }, 'n.txt')).rejects.toThrow('cut short');
});
