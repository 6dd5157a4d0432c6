import { objectiveValue } from '@nint/model';
import { parseModel } from '..';
import { refusal } from '../models.fixture';

const EDGES = [
  [0, 1, 1],
  [1, 2, -2],
  [2, 3, 2.5],
  [0, 2, 4],
];
const listed = (label, separator = ' ') => EDGES.map(([a, b, w]) => [label(a), label(b), w].join(separator)).join('\n');

test.each([
  ['g.mc', `4 4\n${listed((node) => node + 1)}`, ['x1', 'x2', 'x3', 'x4'], 0],
  ['G1', `# Gset\n4 4\n${listed((node) => node)}`, ['x0', 'x1', 'x2', 'x3'], 1],
  ['g.edges', listed((node) => 'abcd'[node], '\t'), ['a', 'b', 'c', 'd'], 1],
  ['g.edgelist', `source,target,weight\n${listed((node) => 10 * node, ',')}`, ['x0', 'x10', 'x20', 'x30'], 1],
])('the objective of %s is the weight of each cut', async (name, text, names, warnings) => {
  const model = await parseModel(text, { name });
  expect([model.sense, model.variableNames, model.warnings.length]).toEqual(['max', names, warnings]);
  for (let sides = 0; sides < 16; sides++) {
    const x = Float64Array.from(names, (_, node) => (sides >> node) & 1);
    expect(-objectiveValue(model.problem, x)).toBeCloseTo(
      EDGES.reduce((cut, [a, b, w]) => cut + (x[a] === x[b] ? 0 : w), 0),
    );
  }
});

test('edges with no weight count once each', async () => {
  const { problem } = await parseModel('1 2\n2 3\n', { name: 'g.edges' });
  expect([...problem.products.value]).toEqual([2, 2]);
});

test.each([
  ['3 2\n1 2 1\n', 2, 'may have been cut short'],
  ['3 2\n1 2 1\n2 3', 3, 'expected two nodes and a weight'],
  ['3 1\n1 2 1\n2 3 1\n', 3, 'one edge too many'],
  ['3 1\n1 4 1\n', 2, '"4" is not one of the nodes'],
  ['3 2\n1 2 1\n2 2 5\n', 3, 'if this is the matrix of a QUBO'],
  ['3 2\n0 1 1\n2 3 1\n', 1, 'they run from 0 to 3'],
  ['4000000 1\n1 2 1\n', 1, 'but only 1 edges'],
  ['3 1\n1 2 nan\n', 2, 'not a number'],
  ['3 1\n1 2 1,5\n', 2, 'expected two nodes and a weight'],
])('%j is refused', async (text, line, cause) => {
  expect(await refusal(parseModel(text, { name: 'g.mc' }))).toMatchObject({
    line,
    message: expect.stringContaining(cause),
  });
});
