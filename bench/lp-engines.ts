// Times one cold solve on each LP engine, over seeded programs of growing size. It sets the boundary of `--lp auto`.
// Run: npm run bench lp-engines
import { entryCount, type Problem } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { LpEngines } from '../libs/lp/src/engines';
import { feasibleProgram } from '../libs/testing/src/linear-programs';

const VARIABLE_COUNTS = [5, 20, 50, 100, 200, 400, 800];
const ROWS_PER_VARIABLE = 0.6;
const PROGRAMS_PER_SIZE = 15;

function medianMilliseconds(engines: LpEngines, problems: Problem[]): number {
  const times = problems.map((problem) => {
    const began = performance.now();
    const program = engines.openOnce(problem);
    if (program.solve(Infinity) !== 'optimal') throw new Error(`${engines.choice} missed an optimum.`);
    program.dispose();
    return performance.now() - began;
  });
  return Number(times.sort((a, b) => a - b)[times.length >> 1].toFixed(2));
}

async function main(): Promise<void> {
  const glpk = await LpEngines.load('glpk', new Clock());
  const highs = await LpEngines.load('highs', new Clock());
  const random = new Random(1);
  const measure = (variables: number): Record<string, number> => {
    const problems = Array.from({ length: PROGRAMS_PER_SIZE }, () =>
      feasibleProgram(random, variables, Math.ceil(ROWS_PER_VARIABLE * variables)).build(),
    );
    return {
      variables,
      entries: entryCount(problems[0]),
      'glpk.js, ms': medianMilliseconds(glpk, problems),
      'HiGHS, ms': medianMilliseconds(highs, problems),
    };
  };
  // The first pass lets the WebAssembly be optimised.
  VARIABLE_COUNTS.forEach(measure);
  console.table(VARIABLE_COUNTS.map(measure));
}

void main();
