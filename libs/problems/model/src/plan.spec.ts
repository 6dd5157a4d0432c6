import { indexProblem, OBJECTIVE, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { detectStructure, scale } from '@nint/presolve';
import { facilityLocation, modelOf, randomProblem } from '@nint/testing';
import { planModel } from './plan';

const OPTIONS = { strategy: 'auto', schedule: 'adaptive', penaltyOnly: false, presolve: true, seed: 1, threads: 2 };

function binaries(count, rows, products = []) {
  const builder = new ProblemBuilder();
  for (let j = 0; j < count; j++) builder.addLinear(OBJECTIVE, builder.addVariable(0, 1, true), -1);
  for (const [lower, members, upper] of rows) {
    const row = builder.addRow(lower, upper);
    for (const j of members) builder.addLinear(row, j, 1);
  }
  for (const [a, b, c] of products) builder.addProduct(OBJECTIVE, a, b, c);
  return builder.build();
}

const ASSIGNMENT = binaries(
  9,
  [0, 1, 2].flatMap((k) => [
    [1, [3 * k, 3 * k + 1, 3 * k + 2], 1],
    [1, [k, k + 3, k + 6], 1],
  ]),
  [[0, 4, 2]],
);
const PACKING = binaries(3, [
  [-Infinity, [0, 1], 1],
  [-Infinity, [1, 2], 1],
]);
const FACILITIES = facilityLocation(new Random(1), 3, 4, true);

test('one-hot rows, assignments, packing rows and variable bounds are found', () => {
  const { oneHotRows, choices } = detectStructure(ASSIGNMENT);
  expect([oneHotRows.length, choices]).toEqual([
    6,
    [expect.objectContaining({ groups: 3, slots: 3, permutation: true })],
  ]);
  expect([...detectStructure(PACKING).packingRows]).toEqual([0, 1]);
  expect(detectStructure(FACILITIES).variableBounds.bounded).toHaveLength(12);
});

test.each([
  ['both', /no rows/, randomProblem(new Random(1), { binaries: 8, rows: 0, products: 20 })],
  ['linear', /assignment/, ASSIGNMENT],
  ['linear', /pack/, PACKING],
  ['binary', /switch/, FACILITIES],
])('auto chooses %s, and says %s', (name, reason, problem) => {
  const { strategy } = planModel(modelOf(problem), OPTIONS);
  expect(strategy).toMatchObject({ name, reason: expect.stringMatching(reason), certificate: { kind: 'limit' } });
});

test('a variable with no bound leaves no certificate', () => {
  const free = { ...PACKING, lower: PACKING.lower.with(0, -Infinity) };
  expect(planModel(modelOf(free), OPTIONS).strategy.certificate).toEqual({
    kind: 'none',
    reason: expect.stringContaining('x0'),
  });
});

test('a forced strategy without branching has its own lanes and an LP bound, each with its own seed', () => {
  const { lanes } = planModel(modelOf(FACILITIES), { ...OPTIONS, strategy: 'both', penaltyOnly: true }).plan;
  expect(lanes.map(({ name }) => name)).toEqual(['both-1', 'relaxation-bound-1', 'both-2']);
  expect(new Set(lanes.map(({ seed }) => seed)).size).toBe(3);
});

// An even ring of unit products has a matrix of halves beside the diagonal, whose least eigenvalue is −1.
test.each([10, 200])('the convex start of a ring of %i is its least eigenvalue', (size) => {
  const ring = binaries(
    size,
    [],
    Array.from({ length: size }, (_, j) => [j, (j + 1) % size, 1]),
  );
  expect(scale(indexProblem(ring)).convexUpTo).toBeCloseTo(-1, 1);
});

test('on a linear model the threads take different roles, and together run all that one thread would', () => {
  const methodsOf = (threads, thread) => {
    const { lanes } = planModel(modelOf(FACILITIES), { ...OPTIONS, threads }).plan;
    return new Set(lanes.filter((lane) => lane.thread === thread).map(({ method }) => method));
  };
  const [first, second] = [methodsOf(2, 0), methodsOf(2, 1)];
  expect([first.has('diving'), second.has('diving')]).toEqual([true, false]);
  expect(new Set([...first, ...second])).toEqual(methodsOf(1, 0));
});
