// `npm run bench presolve FILE…`: the size of each linear model before and after presolve, and the milliseconds it took.
import { basename } from 'node:path';
import { readModel } from '@nint/formats';
import type { Problem } from '@nint/model';
import { reduceLinear } from '@nint/presolve';

function sizeOf({ rowCount, variableCount, rows, integer }: Problem): string {
  const continuous = variableCount - integer.reduce((count, whole) => count + whole, 0);
  return [rowCount, variableCount, continuous, rows.value.length].map((count) => String(count).padStart(7)).join('');
}

async function main(): Promise<void> {
  const isVerbose = process.argv.includes('--verbose');
  console.log('model, then rows, variables, continuous variables and nonzeros, before and after');
  for (const path of process.argv.slice(2).filter((word) => !word.startsWith('--'))) {
    const { problem } = await readModel(path);
    const sweeps = new Map<string, [changes: number, milliseconds: number]>();
    const began = performance.now();
    let last = began;
    const onSweep = (name: string, changes: number): void => {
      const [before, spent] = sweeps.get(name) ?? [0, 0];
      sweeps.set(name, [before + changes, spent - last + (last = performance.now())]);
    };
    const { reduced, operations } = reduceLinear(problem, { onSweep });
    const cost = `${(performance.now() - began).toFixed(0).padStart(5)} ms ${(operations / 1e6).toFixed(1).padStart(5)}M`;
    console.log(
      `${basename(path).slice(0, 14).padEnd(14)}${sizeOf(problem)} →${reduced ? sizeOf(reduced.problem) : ' infeasible'}${cost}`,
    );
    if (isVerbose)
      console.log(
        `    ${[...sweeps].map(([name, [changes, spent]]) => `${name} ${changes}/${spent.toFixed(0)}`).join(', ')}`,
      );
  }
}

void main();
