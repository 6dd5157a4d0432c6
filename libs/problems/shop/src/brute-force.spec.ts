import { Random, range } from '@nint/numerics';
import { solveExactly } from '@nint/problems/schedule/testing';
import { costBound } from './bounds';
import { shopProblem } from './kind';
import { runLane } from './lanes.fixture';
import { shopFromJson } from './read/read-shop';
import { bruteForce, tinyShop } from './tiny-shops.fixture';

const cases = range(1, 81).map((seed) => {
  const definition = tinyShop(seed);
  const { shop } = shopFromJson(definition);
  return {
    seed,
    shop,
    optimum: bruteForce(
      definition,
      shop.resources.map(({ preparedFamily }) => shop.families[preparedFamily]),
    ),
  };
});
const solvable = cases.filter(({ optimum }) => optimum < Infinity);
const near = (value) => (value === Infinity ? value : expect.closeTo(value, 6));

test('the cases have schedules and conflicts, and between them every rule costs or binds', () => {
  expect(solvable.length).toBeGreaterThan(30);
  const rules = cases.flatMap(({ shop }) => {
    const { best, conflict } = runLane(shop, 'proof', 1);
    return (conflict?.rules ?? shopProblem.explain(shop, best.x).explanation.costs.items).map(({ rule }) => rule);
  });
  expect([...new Set(rules)].sort().join(' ')).toBe(
    'budget calendar capacity change deadline duration flowTime frozen horizon lateJobs makespan maxLag modeCost pinned precedence release setupTime tardiness',
  );
});

test('the tree proves the optimum of brute force, or that there is no schedule', () => {
  for (const { seed, shop, optimum } of cases) {
    const { best, bound, conflict } = runLane(shop, 'proof', 1);
    expect([seed, best?.objective ?? Infinity, conflict ? Infinity : bound]).toEqual([
      seed,
      near(optimum),
      near(optimum),
    ]);
    expect(costBound(shop)).toBeLessThanOrEqual(optimum + 1e-9);
  }
});

test('the compiled model has the same optimum, and its solution is a legal schedule of that cost', async () => {
  for (const { seed, shop, optimum } of cases.slice(0, 50)) {
    const { model, decode } = shopProblem.compile(shop);
    const solution = await solveExactly(model.problem);
    const found = solution ? [solution.objective, shopProblem.costOf(shop, decode(solution.x))] : [Infinity, Infinity];
    expect([seed, ...found.map((cost) => Math.round(cost * 1e3) / 1e3)]).toEqual([seed, near(optimum), near(optimum)]);
  }
});

test('annealing, and then the neighbourhoods, reach it with legal schedules alone', () => {
  for (const { seed, shop, optimum } of solvable) {
    const annealed = runLane(shop, 'list-annealing', 0.01, optimum);
    const mended = runLane(shop, 'partial-orders', 0.01, optimum, annealed.best);
    expect([seed, mended.best?.objective, annealed.refused + mended.refused]).toEqual([seed, near(optimum), 0]);
  }
});

/** Jobs of three tasks, each with a choice of machines, or else with demands on two crews and a budget. */
function classicShop(seed, isProject) {
  const random = new Random(seed);
  const tasks = range(0, 12).map((t) => ({
    job: `J${t % 4}`,
    step: t >> 2,
    id: `T${t}`,
    minLag: t >= 4 ? random.below(2) : 0,
  }));
  const modeOf = (task, machine) => ({
    task,
    duration: random.below(9),
    ...(isProject
      ? { needs: [`M0:${random.below(5)}`, `M1:${random.below(5)}`], spends: `Cash:${machine % 2}` }
      : { machine: `M${machine % 3}` }),
  });
  const modes = tasks.flatMap(({ id }) => {
    const first = random.below(3);
    return range(first, first + 1 + random.below(2)).map((machine) => modeOf(id, machine));
  });
  const resources = range(0, 3).map((m) => ({ id: `M${m}`, capacity: isProject ? 5 : 1 }));
  return shopFromJson({ tasks, modes, resources, budgets: isProject ? [{ id: 'Cash', limit: 5 }] : [] }).shop;
}

test.each(['tabu', 'activity-lists'])('%s reaches the makespan that the tree proves', (method) => {
  for (const seed of range(1, 16)) {
    const shop = classicShop(seed, method !== 'tabu');
    const optimum = runLane(shop, 'proof', 1).best?.objective;
    const { best, bound, refused } = runLane(shop, method, 0.05, optimum);
    expect([seed, best?.objective, refused]).toEqual([seed, optimum, 0]);
    expect(bound).toBeLessThanOrEqual(optimum ?? Infinity);
  }
});
