import { modelFromJson } from '@nint/formats';
import { MODEL_LANES } from '@nint/lanes';
import { OBJECTIVE, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { bruteForce, facilityLocation, modelOf, randomProblem, SMALL_MODELS } from '@nint/testing';
import { solveOnThisThread } from './this-thread.fixture';

function stableSet(random) {
  const builder = new ProblemBuilder();
  for (let j = 0; j < 12; j++) builder.addLinear(OBJECTIVE, builder.addVariable(0, 1, true), -1);
  for (let edge = 0; edge < 25; edge++) {
    const [row, j] = [builder.addRow(-Infinity, 1), random.below(12)];
    builder.addLinear(row, j, 1);
    builder.addLinear(row, (j + 1 + random.below(11)) % 12, 1);
  }
  return builder.build();
}

function quadraticAssignment(random, size = 4) {
  const builder = new ProblemBuilder();
  for (let row = 0; row < 2 * size; row++) builder.addRow(1, 1);
  for (let cell = 0; cell < size * size; cell++) {
    builder.addVariable(0, 1, true);
    for (const row of [Math.floor(cell / size), size + (cell % size)]) builder.addLinear(row, cell, 1);
  }
  for (let k = 0; k < 80; k++)
    builder.addProduct(OBJECTIVE, random.below(size * size), random.below(size * size), 1 + random.below(9));
  return builder.build();
}

const integerSample = (problem) => ({ model: modelOf(problem), optimum: () => bruteForce(problem).objective });

/** A lane runs on the first of these that it applies to. A lane for another class of model adds a sample. */
const SAMPLES = [
  { model: modelOf(facilityLocation(new Random(1), 5, 6, true)) },
  integerSample(randomProblem(new Random(1), { binaries: 10, integers: 2, rows: 5 })),
  integerSample(randomProblem(new Random(2), { binaries: 10, rows: 0, products: 30 })),
  integerSample(stableSet(new Random(3))),
  integerSample(quadraticAssignment(new Random(4))),
  ...Object.values(SMALL_MODELS).map((make) => ({ model: modelFromJson(make().model) })),
];

test.each(MODEL_LANES.map((lane) => [lane.method, lane]))(
  '%s, alone, finds or proves something',
  async (method, lane) => {
    const sample = SAMPLES.find(({ model }) => lane.applies(model.problem));
    expect(sample).toBeDefined();
    const result = await solveOnThisThread(sample.model, { lanes: [method], presolve: false, workLimit: 0.05 });
    const optimum = sample.optimum?.() ?? (await solveOnThisThread(sample.model, {})).objective;
    const slack = 1e-6 * (1 + Math.abs(optimum));

    expect(lane.role === 'proof' ? result.bound : result.objective).toEqual(expect.any(Number));
    expect(result.bound ?? -Infinity).toBeLessThanOrEqual(optimum + slack);
    expect(result.objective ?? Infinity).toBeGreaterThanOrEqual(optimum - slack);
    expect(result.incumbents.filter(({ source }) => source !== `${method}-1`)).toEqual([]);
  },
);

test('a lane that is left out finds nothing', async () => {
  const all = await solveOnThisThread(SAMPLES[0].model, { penaltyOnly: true, workLimit: 0.02 });
  const method = all.incumbents[0].source.replace(/-1$/, '');
  const rest = await solveOnThisThread(SAMPLES[0].model, {
    penaltyOnly: true,
    workLimit: 0.02,
    withoutLanes: [method],
  });
  expect(rest.incumbents.length).toBeGreaterThan(0);
  expect(rest.incumbents.map(({ source }) => source)).not.toContain(`${method}-1`);
});

test.each([
  [{ lanes: ['annealing'] }, /no lane "annealing".*linear-anneal/],
  [{ lanes: ['plateau'] }, /no lane is left to run; those that suit.*linear-jump/],
  [{ lanes: ['neighbourhoods'], penaltyOnly: true }, /no lane is left to run/],
])('%j is refused, with the lanes to choose from', async (options, message) => {
  await expect(solveOnThisThread(SAMPLES[0].model, options)).rejects.toThrow(message);
});
