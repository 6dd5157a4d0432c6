// Each rule's check, cost and words, on lines whose costs were worked out from the manual.
import { explainRoster } from '../explain';
import { rosterOf } from '../rosters.fixture';

const SHIFTS = [
  { id: 'D', name: 'Day', start: '08:00', end: '16:00' },
  { id: 'N', name: 'Night', start: '22:00', end: '07:00', breakMinutes: 60 },
];

/** A line is a letter for each day, with a dot for a day off. The period begins on a Monday. */
function verdictOn(lines, fields) {
  const employees = ['Ann', 'Bo', 'Cy'].slice(0, lines.length).map((id) => ({ id }));
  const roster = rosterOf({ start: '2027-01-04', days: lines[0].length, shifts: SHIFTS, employees, ...fields });
  const choiceOf = (letter) => roster.shifts.findIndex(({ id }) => id === letter) + 1;
  return explainRoster(
    roster,
    lines.map((line) => [...line].map(choiceOf)),
  );
}

const breachesOf = (lines, fields) =>
  verdictOn(lines, fields).explanation.costs.items.map(({ cost, message }) => [cost, message]);
const historyOf = (line) => [...line].map((shift, k) => ({ employee: 'Ann', day: k - line.length, shift }));

describe.each([
  ['minShifts', { limit: 3 }, 'D.N.D..', 'D......', 20, 'Ann works 1 shift; the least is 3.'],
  ['maxShifts', { limit: 1, shift: 'N' }, 'DDDN...', 'NN.....', 10, 'Ann works 2 Night shifts; the most is 1.'],
  ['minHours', { limit: 16 }, 'D.N....', 'D......', 80, 'Ann has 8 hours in the period; the least is 16 hours.'],
  ['maxHours', { limit: 22.5 }, 'DD.....', 'DDN....', 15, 'Ann has 24 hours in the period; the most is 22.5 hours.'],
  ['minWeeklyHours', { limit: 8 }, 'D......D.......', 'DD............D', 80, /0 hours in the week of Mon 2027-01-11/],
  ['maxWeeklyHours', { limit: 16 }, '.....DDDD', 'D....DD..', 80, /24 hours in the week of Mon 2027-01-04/],
  [
    'maxConsecutiveDays',
    { limit: 2 },
    'DD.DN..',
    '.DDN...',
    10,
    'Ann works day 3 in a row on Thu 2027-01-07; the most is 2.',
  ],
  ['minConsecutiveDays', { limit: 3 }, 'D.DDD.D', '..D....', 20, /only 1 day of work in a row, on Wed 2027-01-06/],
  ['minConsecutiveDaysOff', { limit: 2 }, '.D..DD.', 'DD.DD..', 10, /only 1 day off in a row/],
  ['maxWeekends', { limit: 1 }, '.....DD....N..', '......D.....D.', 10, 'Ann works 2 weekends; the most is 1.'],
  ['minRestHours', { limit: 16 }, 'DD.N.D.', '.NN....', 10, /starts Night on Wed 2027-01-06 only 15 hours after Night/],
  [
    'forbiddenSuccession',
    { shift: 'D', next: 'N' },
    'DD.N...',
    'DN.....',
    10,
    /Night on Tue 2027-01-05, the day after Day/,
  ],
])('%s', (rule, fields, keeps, breaks, cost, message) => {
  test('costs its weight for each unit of a breach', () => {
    const rules = [{ rule, ...fields, weight: 10 }];
    expect(breachesOf([keeps], { rules })).toEqual([]);
    expect(breachesOf([breaks], { rules })).toEqual([[expect.closeTo(cost), expect.stringMatching(message)]]);
  });

  test('is hard without a weight', () => {
    const rules = [{ rule, ...fields }];
    expect(verdictOn([keeps], { rules }).feasible).toBe(true);
    expect(verdictOn([breaks], { rules })).toMatchObject({
      feasible: false,
      objective: 0,
      violations: [{ rule, employee: 'Ann' }],
    });
  });
});

describe('when the clocks change', () => {
  const shifts = [
    { id: 'L', start: '12:00', end: '20:00' },
    { id: 'E', start: '07:00', end: '15:00' },
    { id: 'N', start: '22:00', end: '06:00' },
  ];
  const isRested = (timeZone, start, limit) =>
    verdictOn(['LE'], { timeZone, start, shifts, rules: [{ rule: 'minRestHours', limit }] }).feasible;

  test.each([
    ['Europe/London', '2027-03-20', 11, 8],
    ['Europe/London', '2027-03-27', 10, 7],
    ['Europe/London', '2027-10-30', 12, 9],
    ['America/New_York', '2027-03-13', 10, 7],
    ['America/New_York', '2027-03-27', 11, 8],
    ['Australia/Lord_Howe', '2027-04-03', 11.5, 8.5],
    ['UTC', '2027-03-27', 11, 8],
  ])('in %s after %s, the rest is %d hours and a night has %d', (timeZone, start, rest, hours) => {
    expect([isRested(timeZone, start, rest), isRested(timeZone, start, rest + 0.25)]).toEqual([true, false]);
    expect(verdictOn(['N.'], { timeZone, start, shifts }).explanation.roster.employees[0]).toMatchObject({
      hours,
      nights: 1,
    });
  });

  test('a time that the clocks skip moves forward with them, and one that they repeat is the first', () => {
    const startOn = (start) =>
      verdictOn(['X'], { timeZone: 'Europe/Berlin', start, shifts: [{ id: 'X', start: '02:30', end: '09:00' }] })
        .explanation.roster.shifts[0].starts[0];
    expect([startOn('2027-03-28'), startOn('2027-10-31')]).toEqual(['2027-03-28T01:30:00Z', '2027-10-31T00:30:00Z']);
  });
});

test('shifts never overlap, even with no rule on rest', () => {
  const shifts = [SHIFTS[0], { id: 'N', start: '22:00', end: '08:15' }];
  expect(verdictOn(['ND'], { shifts }).violations).toMatchObject([
    { message: expect.stringContaining('before the end of N') },
  ]);
});

test.each([
  ['a run of work', 'DD', { rule: 'maxConsecutiveDays', limit: 2 }, '.D', 'D.'],
  ['a run that is too short', '.D', { rule: 'minConsecutiveDays', limit: 2 }, 'D.', '..'],
  ['a run of days off', 'D.', { rule: 'minConsecutiveDaysOff', limit: 2 }, '.D', 'DD'],
  ['rest', 'N', { rule: 'minRestHours', limit: 11 }, 'N.', 'D.'],
  ['a succession', 'N', { rule: 'forbiddenSuccession', shift: 'N' }, '.N', 'N.'],
  ["the week's hours", 'DDD', { rule: 'maxWeeklyHours', limit: 24 }, 'D.', 'DD'],
])('%s carries over from the previous period', (_, past, rule, keeps, breaks) => {
  const fields = { start: '2027-01-06', history: historyOf(past), rules: [rule] };
  expect([keeps, breaks].map((line) => verdictOn([line], fields).feasible)).toEqual([true, false]);
});

test('what the previous period alone has broken is not held against this one', () => {
  const rules = [
    { rule: 'maxConsecutiveDays', limit: 2 },
    { rule: 'maxWeeklyHours', limit: 8 },
  ];
  expect(verdictOn(['..'], { start: '2027-01-07', history: historyOf('DDD'), rules }).feasible).toBe(true);
});

test('cover has a least, a wanted and a greatest number, and counts by skill', () => {
  const employees = [{ id: 'Ann', skills: 'senior' }, { id: 'Bo' }, { id: 'Cy' }];
  const cover = [
    { shift: 'D', least: 1, wanted: 2, most: 2, overWeight: 3, limitWeight: 500 },
    { day: 'Tue', shift: 'D', skill: 'senior', least: 1 },
  ];
  const verdict = verdictOn(['D..', 'DD.', 'D..'], { employees, cover });
  expect(verdict.explanation.costs.byDay).toEqual([
    { day: 0, cost: 503 },
    { day: 1, cost: 100 },
    { day: 2, cost: 700 },
  ]);
  expect(verdict.violations).toEqual([
    { rule: 'cover', day: 1, message: 'Day on Tue 2027-01-05 has 0 people with the skill senior; the least is 1.' },
  ]);
});

test('the row that names a day, or an employee, most precisely holds', () => {
  const cover = [
    { day: '2027-01-06', shift: 'D', wanted: 3 },
    { day: 'Tue-Wed', shift: 'D', wanted: 2 },
    { shift: 'D', wanted: 1 },
  ];
  expect(verdictOn(['....'], { cover }).explanation.roster.cover.map(({ wanted }) => wanted)).toEqual([1, 2, 3, 1]);
  const employees = [{ id: 'Ann', groups: 'ward' }, { id: 'Bo', groups: 'ward' }, { id: 'Cy' }];
  const rules = [
    ['Ann', 3],
    ['ward', 2],
    [undefined, 1],
  ].map(([who, limit]) => ({ rule: 'maxShifts', who, limit, weight: 1 }));
  expect(verdictOn(['DDDD', 'DDDD', 'DDDD'], { employees, rules }).explanation.costs.byEmployee).toEqual([
    { employee: 'Cy', cost: 3 },
    { employee: 'Bo', cost: 2 },
    { employee: 'Ann', cost: 1 },
  ]);
});

test('a shift that needs a skill is barred to those without it', () => {
  const fields = {
    shifts: [{ ...SHIFTS[0], skill: 'senior' }],
    employees: [{ id: 'Ann', skills: 'senior' }, { id: 'Bo' }],
  };
  expect(verdictOn(['D', 'D'], fields).violations).toMatchObject([{ rule: 'skill', employee: 'Bo', day: 0 }]);
});

test('leave, availability and requests cost their weight on each day', () => {
  const [employee, weight] = ['Ann', 2];
  expect(
    breachesOf(['DDD.'], { leave: [{ employee, from: '2026-12-20', to: '2027-01-04', reason: 'course', weight }] }),
  ).toEqual([[2, 'Ann is away (course) on Mon 2027-01-04, but works Day.']]);
  const availability = [
    { employee, day: 'Mon-Tue', shift: 'D', weight },
    { employee, day: 'Thu', weight },
  ];
  expect(breachesOf(['DN.N'], { availability })).toEqual([[2, 'Ann is not available for Night on Tue 2027-01-05.']]);
  const requests = [
    { employee, day: [0, 1], wish: 'off', weight },
    { employee, day: 2, shift: 'N', wish: 'on', weight: 5 },
  ];
  expect(breachesOf(['D.D.'], { requests })).toEqual([
    [2, 'Ann asked not to work on Mon 2027-01-04, but has Day.'],
    [5, 'Ann asked to work Night on Wed 2027-01-06, but has Day.'],
  ]);
});

test('credited leave helps a least number of hours, and does not count against a most', () => {
  const rules = [
    { rule: 'minHours', limit: 23 },
    { rule: 'maxHours', limit: 8 },
  ];
  const leave = (creditHours) => [{ employee: 'Ann', from: 1, to: 2, creditHours }];
  expect([7.5, 7].map((hours) => verdictOn(['D..'], { rules, leave: leave(hours) }).feasible)).toEqual([true, false]);
});

test.each([
  ['fairNights', 1, ['NNNN...', 'N......', 'NN.....'], 2],
  ['fairWeekends', 0, ['.....DD', '......D', 'DDDDD..'], 1],
  ['fairHours', 8, ['DDDD...', 'D......', 'DD.....'], 16],
])('%s costs what lies outside the band that fits best', (rule, limit, lines, cost) => {
  expect(verdictOn(lines, { rules: [{ rule, limit, weight: 1 }] }).objective).toBe(cost);
});

test("a fair load follows each person's share", () => {
  const fields = { employees: [{ id: 'Ann' }, { id: 'Bo', share: 0.6 }], rules: [{ rule: 'fairNights', limit: 0 }] };
  expect(['NNN..', 'NNNNN'].map((line) => verdictOn(['NNNNN', line], fields).feasible)).toEqual([true, false]);
});

test('a replan pays for each change and lists it, and may move neither a frozen day nor a pin', () => {
  const published = [0, 1, 2].map((day) => ({ employee: 'Ann', day, shift: 'D' }));
  const fields = {
    published,
    frozenBefore: '2027-01-05',
    changeWeight: 7,
    pinned: [{ employee: 'Ann', day: 2, shift: 'D' }],
  };
  const { feasible, objective, explanation } = verdictOn(['D.DN'], fields);
  expect([feasible, objective]).toEqual([true, 14]);
  expect(explanation.changes).toEqual([
    { employee: 'Ann', day: 1, before: 'D' },
    { employee: 'Ann', day: 3, after: 'N' },
  ]);
  expect(verdictOn(['.DN.'], fields).violations.map(({ rule }) => rule)).toEqual(['frozen', 'pinned']);
});
