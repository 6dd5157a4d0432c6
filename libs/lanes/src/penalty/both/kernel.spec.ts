import { indexProblem } from '@nint/model';
import { Random } from '@nint/numerics';
import { randomProblem } from '@nint/testing';
import { vectorKernel } from './kernel';
import { REPLICAS } from './kernel-memory';
import { Replicas } from './replicas';
import { TwinKernel } from './twin-kernel';

function stateAfter(openKernel, shape, seed, steps, snap) {
  const random = new Random(seed);
  const problem = indexProblem(randomProblem(random, shape));
  const drawn = (like, low, high) => like.map(() => random.between(low, high));
  const scaling = {
    boxLower: problem.lower,
    boxUpper: problem.upper,
    rowScale: drawn(problem.rowLower, 4, 8),
    objectiveScale: 5,
    convexUpTo: 0,
  };
  const replicas = new Replicas(problem, scaling, openKernel);
  replicas.scatter(random, 1);
  replicas.setWeights(drawn(problem.rowLower, 0.5, 2), drawn(problem.cost, -1, 1), drawn(problem.cost, 0.01, 0.05));
  const { floats, position, variables } = replicas.memory;
  const before = floats.slice(position, position + REPLICAS * problem.variableCount);
  replicas.kernel.snap();
  if (snap) replicas.kernel.bifurcate(steps);
  else replicas.kernel.advance(steps, 0.9, 0.1);
  expect(before.filter((u, k) => u !== floats[position + k]).length).toBeGreaterThan(before.length / 2);
  return floats.slice(position, variables);
}

test.each([
  ['binaries, with the gradient at the rounded point', { binaries: 30, rows: 0, products: 90 }, true],
  ['linear rows', { binaries: 10, continuous: 10, rows: 12, products: 20 }, false],
  [
    'general integers and quadratic rows',
    { binaries: 6, integers: 6, continuous: 3, rows: 8, products: 9, rowProducts: 4 },
    false,
  ],
])('the vector kernel moves every replica as its twin does: %s', (_, shape, snap) => {
  for (let seed = 0; seed < 5; seed++) {
    const vector = stateAfter(vectorKernel, shape, seed, 8, snap);
    const twin = stateAfter((memory) => new TwinKernel(memory), shape, seed, 8, snap);
    expect(Math.max(...vector.map((value, k) => Math.abs(value - twin[k])))).toBeLessThan(1e-4);
  }
});
