// Seeded tiny rosters, on which every line and every roster can be scored by the rules' own checks.
import { Clock, Random, range, sumOver } from '@nint/numerics';
import { runForWork, solveExactly } from '@nint/problems/schedule/testing';
import { rosterProblem } from './kind';
import { rosterCost } from './assess';
import { compileRoster, linesAt, rulesByOwner } from './compile';
import { explainRoster } from './explain';
import { LineSpaces } from './lines/line-space';
import { LineWindow } from './lines/line-window';
import { exactSearches, PathTools } from './lines/path-search';
import { RULE_NAMES } from './read/definition';
import { SUNDAY, weekdayOf } from './roster';
import { everyLine, leastCost, tinyRoster } from './rosters.fixture';
import { kindOf, ownerOf } from './rules';

const SHAPES = [
  [2, 4],
  [1, 6],
  [3, 3],
];
const rosters = range(0, 160).map((seed) => {
  const roster = seed < 124 ? tinyRoster(seed, ...SHAPES[seed % SHAPES.length]) : tinyRoster(seed, 2, 3, true);
  return { seed, roster, least: leastCost(roster) };
});
const solos = range(200, 280).map((seed) => ({
  seed,
  roster: seed < 262 ? tinyRoster(seed, 1, seed % 8 === 0 ? 7 : 6) : tinyRoster(seed, 1, 4, true),
}));

const near = (value) => (value === Infinity ? value : expect.closeTo(value, 4));
const kindsIn = (cases) =>
  new Set(
    cases.flatMap(({ roster }) =>
      roster.rules.map(({ kind, weight }) => `${kind} ${weight === null ? 'hard' : 'soft'}`),
    ),
  );

test('the rosters use every rule, hard and soft, and some have no solution', () => {
  const expected = [...RULE_NAMES, 'maxRollingWeekends', 'cover', 'leave', 'protectLeave', 'availability', 'request']
    .flatMap((kind) => [`${kind} hard`, `${kind} soft`])
    .filter((kind) => kind !== 'pay hard')
    .concat('skill hard', 'pinned hard', 'frozen hard', 'post hard', 'closed hard', 'change soft', 'openShift soft')
    .sort();
  const solvable = rosters.filter(({ least }) => least < Infinity);
  expect([...kindsIn(solvable)].sort()).toEqual(expected);
  expect(expected.filter((kind) => !kindsIn(solos).has(kind) && !/together|openShift/i.test(kind))).toEqual([]);
  expect(rosters.length - solvable.length).toBeGreaterThan(8);
});

test('the path search finds the cheapest line, and the cheapest change to some days of one', () => {
  const tools = new PathTools(new Clock(true));
  for (const { seed, roster } of solos) {
    const random = new Random(seed);
    const { days } = roster.period;
    const space = new LineSpaces(roster).of(0, rulesByOwner(roster)[0]);
    const lines = everyLine(roster, 0);
    const differing = lines.filter(
      ({ line, cost }) => space.costOf(line) !== cost && !(Math.abs(space.costOf(line) - cost) < 1e-9),
    );
    expect({ seed, differing }).toEqual({ seed, differing: [] });

    const legal = lines.filter(({ cost }) => cost < Infinity);
    const windows = [{ from: 0, to: days, kept: null }];
    const [from, to] = [1 + random.below(2), days - 1 - random.below(2)];
    if (legal.length > 0)
      windows.push({ from, to: weekdayOf(roster, to) === SUNDAY ? to + 1 : to, kept: random.pick(legal).line });
    for (const { from, to, kept } of windows) {
      const [search] = exactSearches(new LineWindow(space, { from, to }, kept), tools);
      const candidates = legal.filter(({ line }) =>
        line.every((choice, day) => (day >= from && day < to) || choice === kept[day]),
      );
      for (let round = 0; round < 3; round++) {
        const prices = Float64Array.from({ length: (to - from) * space.choices }, () => random.between(-25, 10));
        const priced = ({ line, cost }) =>
          cost + sumOver(range(from, to), (day) => prices[(day - from) * space.choices + line[day]]);
        const least = Math.min(...candidates.map(priced));
        const { stretch, bound } = search.cheapest(prices, Infinity);
        const found = stretch && candidates.find(({ line }) => line.subarray(from, to).join() === stretch.join());
        expect({ seed, from, cost: found ? priced(found) : Infinity }).toEqual({ seed, from, cost: near(least) });
        if (!kept) expect([seed, bound <= least, bound >= least - 0.01]).toEqual([seed, true, true]);
      }
    }
  }
});

test('the compiled model has the least cost, at a roster that costs just that', async () => {
  for (const { seed, roster, least } of rosters) {
    const program = compileRoster(roster);
    const best = await solveExactly(program.problem());
    const costs = best ? [best.objective, rosterCost(roster, linesAt(program, best.x))] : [Infinity, Infinity];
    expect([seed, ...costs]).toEqual([seed, near(least), near(least)]);
  }
});

test('without branching, the search proves no false bound, and mostly finds the best roster', async () => {
  const solvable = rosters.filter(({ least }) => least < Infinity);
  let [hits, proofs] = [0, 0];
  for (const { seed, roster, least } of solvable) {
    const { best, bound, conflict } = await runForWork(rosterProblem, roster, 0.005, false);
    expect([seed, conflict, bound <= least + 1e-6]).toEqual([seed, null, true]);
    hits += Number(best?.objective < least + 1e-6);
    proofs += Number(bound > least - 0.01);
  }
  expect(hits).toBeGreaterThan(0.8 * solvable.length);
  expect(proofs).toBeGreaterThan(0.3 * solvable.length);
});

test('with branching, it proves the best roster, or names rules that conflict and of which seldom one is spare', async () => {
  const minimal = [];
  for (const { seed, roster, least } of rosters.filter(({ seed, least }) => seed % 3 === 0 || least === Infinity)) {
    const { best, bound, conflict } = await runForWork(rosterProblem, roster, least < Infinity ? 0.001 : 0.02, true);
    expect([seed, best?.objective ?? Infinity, conflict ? Infinity : bound]).toEqual([
      seed,
      near(least),
      expect.closeTo(least, 1),
    ]);
    if (!conflict) continue;
    const rules = conflict.rules.map(({ message }) =>
      roster.rules.find((rule) => rule.weight === null && kindOf(rule).state(rule, roster) === message),
    );
    expect([seed, leastCost({ ...roster, rules })]).toEqual([seed, Infinity]);
    const isNeeded = (rule) => leastCost({ ...roster, rules: rules.filter((other) => other !== rule) }) === 0;
    minimal.push(rules.every(isNeeded));
    const owners = new Set(rules.map(ownerOf));
    expect(conflict.summary).toMatch(owners.has(null) ? /cover .*2027|fairly|budget|together/ : `e${[...owners][0]}`);
  }
  // Shrinking has a time budget, past which a spare rule may stay.
  expect(minimal.filter(Boolean).length).toBeGreaterThan(0.8 * minimal.length);
});

test('the cost of any roster is the sum of its parts by rule, by employee and by day', () => {
  for (const { seed, roster } of rosters) {
    const random = new Random(seed);
    const grid = roster.employees.map(() => range(0, roster.period.days).map(() => random.below(3)));
    const { objective, feasible, explanation } = explainRoster(roster, grid);
    const soft = rosterCost({ ...roster, rules: roster.rules.filter(({ weight }) => weight !== null) }, grid);
    const sums = Object.values(explanation.costs).map((parts) => sumOver(parts, ({ cost }) => cost));
    expect([objective, ...sums]).toEqual(new Array(5).fill(near(soft)));
    expect(feasible).toBe(rosterCost(roster, grid) < Infinity);
  }
});
