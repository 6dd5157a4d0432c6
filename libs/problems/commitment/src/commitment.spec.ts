import { loadHighs } from '@nint/lp';
import { Clock, Random, range, sumOver } from '@nint/numerics';
import { runForWork, solveExactly } from '@nint/problems/schedule/testing';
import { commitmentProblem } from './kind';
import { dispatchCost } from './assess';
import { commitmentOf, tinySystem, tinyUnit } from './commitment.fixture';
import { CommitmentProgram } from './compile';
import { dispatchFor } from './dispatch-lp';
import { dispatchOf } from './point';
import { UnitPath } from './unit-path';

const near = (value) => (value === Infinity ? value : expect.closeTo(value, 4));

/** Every legal schedule of a unit in whole MW, each with the most reserve that it can hold. It follows pglib-uc's own statement. */
function everyRun(unit, periods) {
  const { power_output_minimum: least, power_output_maximum: most, piecewise_production: curve } = unit;
  const costAt = (mw) =>
    Math.max(
      ...curve
        .slice(1)
        .map((to, k) => curve[k].cost + ((mw - curve[k].mw) * (to.cost - curve[k].cost)) / (to.mw - curve[k].mw)),
    );
  let runs = [
    { power: [], reserve: [], cost: 0, last: unit.power_output_t0, spell: unit.time_up_t0 + unit.time_down_t0 },
  ];
  for (let t = 0; t < periods; t++) {
    runs = runs.flatMap(({ power, reserve, cost, last, spell }) =>
      [...(unit.must_run ? [] : [0]), ...range(least, most + 1)].flatMap((mw) => {
        const [starts, stops] = [mw > 0 && last === 0, mw === 0 && last > 0];
        const rise = Math.max(0, mw - least) - Math.max(0, last - least);
        const spare =
          mw && Math.min(most - mw, unit.ramp_up_limit - rise, starts ? unit.ramp_startup_limit - mw : Infinity);
        if (spare < 0 || -rise > unit.ramp_down_limit || (starts && spell < unit.time_down_minimum)) return [];
        if (stops && (spell < unit.time_up_minimum || last > unit.ramp_shutdown_limit)) return [];
        const before = reserve.map((held, k) =>
          stops && k === t - 1 ? Math.min(held, unit.ramp_shutdown_limit - last) : held,
        );
        const added = (mw && costAt(mw)) + (starts ? unit.startup.findLast(({ lag }) => lag <= spell).cost : 0);
        return [
          {
            power: [...power, mw],
            reserve: [...before, spare],
            cost: cost + added,
            last: mw,
            spell: starts || stops ? 1 : spell + 1,
          },
        ];
      }),
    );
  }
  return runs;
}

function leastCost({
  time_periods,
  demand,
  reserves,
  thermal_generators: { coal, gas },
  renewable_generators: { wind },
}) {
  const others = everyRun(gas, time_periods);
  let least = Infinity;
  for (const a of everyRun(coal, time_periods)) {
    for (const b of others) {
      const isMet = (need, t) => {
        const left = need - a.power[t] - b.power[t];
        return left >= 0 && left <= wind.power_output_maximum[t] && a.reserve[t] + b.reserve[t] >= reserves[t];
      };
      if (a.cost + b.cost < least && demand.every(isMet)) least = a.cost + b.cost;
    }
  }
  return least;
}

const systems = range(0, 60).map((seed) => {
  const definition = tinySystem(seed, 4);
  return { seed, definition, commitment: commitmentOf(definition), least: leastCost(definition) };
});

test("a unit's path search finds its cheapest schedule under any prices", () => {
  const periods = 5;
  for (const seed of range(0, 120)) {
    const random = new Random(seed);
    const unit = tinyUnit(random);
    const problem = commitmentOf({ time_periods: periods, demand: range(0, periods), thermal_generators: { unit } });
    const prices = Float64Array.from({ length: 2 * periods }, (_, k) =>
      k < periods ? random.between(-16, 6) : random.between(-3, 0),
    );
    const priced = (cost, amounts) => cost + sumOver(prices.keys(), (k) => prices[k] * amounts[k]);
    const least = Math.min(
      ...everyRun(unit, periods).map(({ cost, power, reserve }) => priced(cost, [...power, ...reserve])),
    );
    const plan = new UnitPath(problem.thermals[0], periods).cheapest(prices, new Float64Array(periods));
    expect([seed, plan ? priced(plan.cost, plan.amounts) : Infinity]).toEqual([seed, near(least)]);
    if (!plan) continue;
    const [power, reserve] = [plan.amounts.subarray(0, periods), plan.amounts.subarray(periods)];
    const checked = dispatchCost(
      { ...problem, demand: [...power] },
      { thermals: [{ on: plan.on, power, reserve }], renewables: [] },
    );
    expect([seed, checked]).toEqual([seed, near(plan.cost)]);
  }
});

test('the compiled model has the least cost, at a schedule that the checks pass', async () => {
  expect(systems.filter(({ least }) => least < Infinity).length).toBeGreaterThan(20);
  for (const { seed, commitment, least } of systems) {
    const program = new CommitmentProgram(commitment);
    const best = await solveExactly(program.problem());
    const costs = best ? [best.objective, dispatchCost(commitment, program.dispatchAt(best.x))] : [Infinity, Infinity];
    expect([seed, ...costs]).toEqual([seed, near(least), near(least)]);
  }
});

test('the lanes prove the best schedule, or that there is none, and the parts of its cost add up', async () => {
  for (const { seed, commitment, least } of systems.slice(0, 30)) {
    const { best, bound, conflict } = await runForWork(commitmentProblem, commitment, 0.002, true);
    expect([seed, best?.objective ?? Infinity, conflict ? Infinity : bound]).toEqual([
      seed,
      near(least),
      expect.closeTo(least, 1),
    ]);
    if (!best) continue;
    const { costs } = commitmentProblem.explain(commitment, best.x).explanation;
    expect(Object.values(costs).map((parts) => sumOver(parts, ({ cost }) => cost))).toEqual(
      new Array(3).fill(near(least)),
    );
  }
});

test('a price lies between what one MW less saves and what one MW more costs', async () => {
  const [highs, clock, step] = [await loadHighs(), new Clock(), 0.01];
  const positive = { energy: 0, reserve: 0 };
  for (const { commitment } of systems.filter(({ least }) => least < Infinity).slice(0, 20)) {
    const program = new CommitmentProgram(commitment);
    const on = program.dispatchAt((await solveExactly(program.problem())).x).thermals.map((unit) => unit.on);
    const solved = dispatchOf(commitment, dispatchFor(commitment, on, highs, clock));
    for (const [field, kind] of [
      ['demand', 'energy'],
      ['reserve', 'reserve'],
    ]) {
      solved.prices[kind].forEach((price, t) => {
        for (const change of commitment[field][t] > 0 ? [-step, step] : [step]) {
          const moved = { ...commitment, [field]: commitment[field].with(t, commitment[field][t] + change) };
          const x = dispatchFor(moved, on, highs, clock);
          const rise = (x ? dispatchCost(moved, dispatchOf(moved, x)) : Infinity) - dispatchCost(commitment, solved);
          expect(rise).toBeGreaterThanOrEqual(price * change - 1e-7);
        }
        positive[kind] += Number(price > 0);
      });
    }
  }
  expect(Math.min(positive.energy, positive.reserve)).toBeGreaterThan(0);
});

describe('a plant of one unit', () => {
  const unit = {
    ...{ must_run: 0, power_output_minimum: 10, power_output_maximum: 50, unit_on_t0: 1, power_output_t0: 20 },
    ...{ ramp_up_limit: 20, ramp_down_limit: 20, ramp_startup_limit: 15, ramp_shutdown_limit: 25 },
    ...{ time_up_minimum: 2, time_down_minimum: 2, time_up_t0: 1, time_down_t0: 0 },
    startup: [
      { lag: 2, cost: 100 },
      { lag: 3, cost: 300 },
    ],
    piecewise_production: [
      { mw: 10, cost: 50 },
      { mw: 30, cost: 90 },
      { mw: 50, cost: 190 },
    ],
  };
  const plant = (demand, changes = {}) => ({
    time_periods: demand.length,
    demand,
    thermal_generators: { gas: { ...unit, ...changes } },
  });
  const check = (power, definition = plant(power)) => {
    const schedule = { units: [{ name: 'gas', on: power.map((mw) => Number(mw > 0)), power }] };
    return commitmentProblem.readSchedule(commitmentOf(definition), { schedule }, 'whole').check();
  };

  test('pays along its curve, and for a start by its time offline', () => {
    expect(check([40, 20, 0, 0, 10])).toMatchObject({ feasible: true, objective: 140 + 70 + 100 + 50 });
    expect(check([20, 0, 0, 0, 10])).toMatchObject({ feasible: true, objective: 70 + 300 + 50 });
  });

  test.each([
    ['minimumOutput', [5]],
    ['maximumOutput', [40, 55]],
    ['rampUp', [45]],
    ['rampDown', [40, 15]],
    ['minimumUpTime', [0]],
    ['minimumDownTime', [20, 0, 10]],
    ['startupLimit', [20, 0, 0, 20]],
    ['shutdownLimit', [30, 0]],
    ['mustRun', [20, 0], plant([20, 0], { must_run: 1 })],
    ['demand', [20], plant([21])],
    ['reserve', [20], { ...plant([20]), reserves: [1] }],
  ])('a schedule that breaks %s is named so', (rule, ...given) => {
    expect(check(...given).violations).toMatchObject([{ rule, period: given[0].length - 1 }]);
  });

  test('a period that cannot be served is named', async () => {
    const { conflict } = await runForWork(commitmentProblem, commitmentOf(plant([20, 60])), 1, false);
    expect(conflict).toMatchObject({
      summary: 'Period 1 cannot be served.',
      rules: [{ rule: 'demand' }, { rule: 'maximumOutput' }],
    });
  });

  test('all the faults of its file are listed at once', () => {
    const broken = plant([20, -1], { ramp_up_limt: 3, power_output_minimum: 60, startup: [] });
    const faults = [
      'demand[1]: expected a number from 0, but found -1',
      'ramp_up_limt: unknown key "ramp_up_limt"; the nearest is "ramp_up_limit"',
      'the minimum, 60, is above the maximum, 50',
      'startup: expected at least one object',
    ];
    for (const fault of faults) expect(() => commitmentOf(broken)).toThrow(fault);
    expect(() => commitmentOf({ ...broken, time_periods: 1e9 })).toThrow('--max-horizon');
    const concave = [
      { mw: 10, cost: 50 },
      { mw: 30, cost: 150 },
      { mw: 50, cost: 190 },
    ];
    expect(() => commitmentOf(plant([20], { piecewise_production: concave }))).toThrow('may not fall');
  });
});
