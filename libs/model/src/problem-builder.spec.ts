import { ProblemBuilder, transpose, visitTerms } from '.';

test.each([
  ['a few short rows', 5, 8, 60],
  ['long rows of many variables', 3, 5000, 200],
  ['more rows and variables than are sorted directly', 17_000, 18_000, 30_000],
])('terms in any order are sorted and added up, with %s', (_, rowCount, variableCount, termCount) => {
  // Lehmer's generator, since this library lies below the one that has `Random`.
  let state = 1;
  const random = { below: (count: number) => (state = (48271 * state) % 2147483647) % count };
  const builder = new ProblemBuilder();
  for (let j = 0; j < variableCount; j++) builder.addVariable();
  for (let i = 0; i < rowCount; i++) builder.addRow();
  const sums = new Map();
  const keyOf = (i, a, b) => (i * 2 + Number(b >= 0)) * 1e10 + a * 1e5 + Math.max(b, 0);
  for (let k = 0; k < termCount; k++) {
    const [i, a, c] = [random.below(rowCount), random.below(variableCount), random.below(5) - 2];
    const b = k % 4 === 0 ? a + random.below(variableCount - a) : -1;
    if (b < 0) builder.addLinear(i, a, c);
    else builder.addProduct(i, b, a, c);
    sums.set(keyOf(i, a, b), (sums.get(keyOf(i, a, b)) ?? 0) + c);
  }
  const problem = builder.build();
  const terms = [];
  for (let i = 0; i < rowCount; i++) {
    visitTerms(problem, i, {
      linear: (j, c) => terms.push([keyOf(i, j, -1), c]),
      product: (a, b, c) => terms.push([keyOf(i, a, b), c]),
    });
  }
  expect(terms.join()).toBe(
    [...sums]
      .filter(([, c]) => c !== 0)
      .sort(([a], [b]) => a - b)
      .join(),
  );
  const twice = transpose(transpose(problem.rows, variableCount), rowCount);
  expect(Object.values(twice).join()).toBe(Object.values(problem.rows).join());
});
