// Times the vector kernel against its TypeScript twin, and against what the machine can multiply, add and read.
// Run: npm run bench kernel
import type { Problem } from '@nint/model';
import { Random } from '@nint/numerics';
import { facilityLocation, randomProblem } from '@nint/testing';
import { REPLICAS } from '../libs/lanes/src/penalty/both/kernel-memory';
import { TwinKernel } from '../libs/lanes/src/penalty/both/twin-kernel';
import { Machine } from './kernel/machine';
import { stepRate } from './kernel/steps';

/** What one step does for a matrix entry, and for a variable or a row. Two other operations count as a multiply-add. */
const ENTRY = { multiplyAdds: REPLICAS, bytes: 4 * REPLICAS + 8 };
const LINE = { multiplyAdds: 8 * REPLICAS, bytes: 4 * 4 * REPLICAS + 32 };

const qubo = (binaries: number, products: number): Problem =>
  randomProblem(new Random(1), { binaries, rows: 0, products });
const PROBLEMS = {
  'Dense QUBO, 300 binaries': qubo(300, 50_000),
  'Sparse QUBO, 2,000 binaries': qubo(2000, 20_000),
  'Facility location, 40 by 30': facilityLocation(new Random(1), 40, 30, true),
};

const machine = new Machine();
const billions = (rate: number): number => Number((rate / 1e9).toFixed(1));
console.table(
  Object.entries(PROBLEMS).map(([model, problem]) => {
    const { rate, memory } = stepRate(problem);
    const twin = stepRate(problem, (own) => new TwinKernel(own)).rate;
    const { couplings, rows, variableCount, rowCount } = memory.problem;
    const perSecond = (what: 'multiplyAdds' | 'bytes'): number =>
      rate * (ENTRY[what] * (couplings.value.length + 2 * rows.value.length) + LINE[what] * (variableCount + rowCount));
    const readRate = machine.readRate(memory.floats.byteLength);
    const share = Math.max(perSecond('multiplyAdds') / machine.multiplyAddRate, perSecond('bytes') / readRate);
    return {
      model,
      'replica steps/s': Math.round(REPLICAS * rate),
      'times the twin': Number((rate / twin).toFixed(1)),
      'G multiply-adds/s': `${billions(perSecond('multiplyAdds'))} of ${billions(machine.multiplyAddRate)}`,
      'GB/s': `${billions(perSecond('bytes'))} of ${billions(readRate)}`,
      'of what binds, %': Math.round(100 * share),
    };
  }),
);
