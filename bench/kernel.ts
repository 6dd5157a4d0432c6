// Times the vector kernel against its TypeScript twin, in replica steps a second.
// Run: npm run bench kernel
import { indexProblem, type Problem, Random } from '@nint/model';
import { scale } from '@nint/reformulate';
import { facilityLocation, randomProblem } from '@nint/testing';
import { type Kernel, vectorKernel } from '../libs/search/src/both/kernel';
import { type KernelMemory, REPLICAS } from '../libs/search/src/both/kernel-memory';
import { Replicas } from '../libs/search/src/both/replicas';
import { TwinKernel } from '../libs/search/src/both/twin-kernel';

const MILLISECONDS = 1000;
const STEPS_PER_CALL = 10;

function replicaStepsPerSecond(source: Problem, openKernel: (memory: KernelMemory) => Kernel): number {
  const problem = indexProblem(source);
  const replicas = new Replicas(problem, scale(problem), openKernel);
  const filled = (length: number, value: number): Float64Array => new Float64Array(length).fill(value);
  replicas.scatter(new Random(1), 1);
  replicas.setWeights(
    filled(problem.rowCount, 1),
    filled(problem.variableCount, -1),
    filled(problem.variableCount, 0.01),
  );
  const measure = (): number => {
    const began = performance.now();
    let steps = 0;
    for (; performance.now() - began < MILLISECONDS; steps += STEPS_PER_CALL)
      replicas.kernel.advance(STEPS_PER_CALL, 0.9, 0.05, problem.rowCount === 0);
    return Math.round((1000 * REPLICAS * steps) / (performance.now() - began));
  };
  // The first pass lets the code be optimised.
  measure();
  return measure();
}

const PROBLEMS = {
  'QUBO, 2,000 binaries and 20,000 products': randomProblem(new Random(1), {
    binaries: 2000,
    rows: 0,
    products: 20000,
  }),
  'Facility location, 40 by 30': facilityLocation(new Random(1), 40, 30, true),
};

console.table(
  Object.entries(PROBLEMS).map(([model, problem]) => {
    const vector = replicaStepsPerSecond(problem, vectorKernel);
    const twin = replicaStepsPerSecond(problem, (memory) => new TwinKernel(memory));
    return { model, vector, twin, ratio: Number((vector / twin).toFixed(1)) };
  }),
);
