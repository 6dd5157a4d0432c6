import { objectiveValue } from '@nint/model';
import { parseModel } from '..';
import { refusal } from '../models.fixture';

const numbers = {
  linear: [-1, 2, 0.5],
  triples: [
    [0, 1, 1.5],
    [2, 1, -3],
  ],
  offset: 4,
};
const qubo = {
  variables: ['a', 'b', 'c'],
  linear: numbers.linear,
  quadratic: numbers.triples,
  offset: 4,
  certificate: { kind: 'exact' },
};
const ising = { variables: qubo.variables, h: numbers.linear, J: numbers.triples, offset: 4 };
const bqm = {
  type: 'BinaryQuadraticModel',
  num_interactions: 2,
  variable_labels: ['a', 7, [1, 2]],
  variable_type: 'BINARY',
  offset: 4,
  linear_biases: numbers.linear,
  quadratic_biases: [1.5, -3],
  quadratic_head: [0, 2],
  quadratic_tail: [1, 1],
};

test.each([
  ['a QUBO', qubo, 0],
  ['an Ising model', ising, -1],
  ['a BQM', bqm, 0],
  ['a BQM of spins', { ...bqm, variable_type: 'SPIN' }, -1],
])('%s has its own energy at every point', async (_, document, low) => {
  const { problem, sense } = await parseModel(JSON.stringify(document));
  expect([sense, [...problem.integer], [...problem.upper]]).toEqual(['min', [1, 1, 1], [1, 1, 1]]);
  for (let bits = 0; bits < 8; bits++) {
    const x = Float64Array.from([0, 1, 2], (j) => (bits >> j) & 1);
    const [a, b, c] = x.map((bit) => bit || low);
    expect(objectiveValue(problem, x)).toBe(4 - a + 2 * b + 0.5 * c + 1.5 * a * b - 3 * b * c);
  }
});

test.each([
  [{ ...qubo, quadratic: undefined, quadratc: [] }, 'did you mean "quadratic"?'],
  [{ ...qubo, offset: undefined, ofset: 4, decoding: [] }, 'did you mean "offset"?'],
  [{ ...qubo, linear: [1] }, 'linear: expected 3 entries, but found 1'],
  [{ ...ising, J: [[0, 3, 1]] }, "J[0][1]: expected a variable's position, from 0 to 2, but found 3"],
  [{ ...bqm, num_interactions: 1e15 }, 'quadratic_biases: expected 1000000000000000 entries, but found 2'],
  [{ ...bqm, variable_type: 'INTEGER' }, 'expected "BINARY" or "SPIN"'],
])('a faulty one is refused (%#)', async (document, cause) => {
  expect((await refusal(parseModel(JSON.stringify(document)))).message).toContain(cause);
});
