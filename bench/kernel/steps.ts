import { indexProblem, type Problem } from '@nint/model';
import { Random } from '@nint/numerics';
import { scale } from '@nint/presolve';
import { type Kernel, vectorKernel } from '../../libs/lanes/src/penalty/both/kernel';
import type { KernelMemory } from '../../libs/lanes/src/penalty/both/kernel-memory';
import { Replicas } from '../../libs/lanes/src/penalty/both/replicas';
import { rateOf } from './machine';

/** Steps a second of all the replicas together, and the memory that they ran on. */
export function stepRate(
  source: Problem,
  openKernel: (memory: KernelMemory) => Kernel = vectorKernel,
): { rate: number; memory: KernelMemory } {
  const problem = indexProblem(source);
  const replicas = new Replicas(problem, scale(problem), openKernel);
  const filled = (length: number, value: number): Float64Array => new Float64Array(length).fill(value);
  const { rowCount, variableCount } = problem;
  replicas.scatter(new Random(1), 1);
  replicas.setWeights(filled(rowCount, 1), filled(variableCount, -1), filled(variableCount, 0.01));
  const { kernel } = replicas;
  kernel.snap();
  return {
    rate: rateOf(() => (rowCount === 0 ? kernel.bifurcate(1) : kernel.advance(1, 0.9, 0.05))),
    memory: replicas.memory,
  };
}
