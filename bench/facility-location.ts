// Forces each strategy, with no branching, on seeded facility-location models, against the proved optimum.
// Run: npm run bench facility-location
import { Random } from '@nint/numerics';
import { runEmbedded, type SolveOptions } from '@nint/runtime';
import { facilityLocation, modelOf } from '@nint/testing';

const SIZES = [
  { sites: 5, customers: 6, seconds: 2 },
  { sites: 40, customers: 30, seconds: 5 },
];
const SEEDS = [1, 2];

async function main(): Promise<void> {
  const rows = [];
  for (const { sites, customers, seconds } of SIZES) {
    for (const seed of SEEDS) {
      const linked = seed % 2 === 0;
      const source = { model: modelOf(facilityLocation(new Random(seed), sites, customers, linked)) };
      const solve = (options: SolveOptions): ReturnType<typeof runEmbedded> => runEmbedded({ source, options });
      const { status, objective: optimum } = await solve({ timeLimit: 120 });
      if (status !== 'optimal' || optimum === null) throw new Error('The optimum was not proved.');
      const row: Record<string, number | boolean> = { sites, customers, linked, seconds };
      for (const strategy of ['linear', 'binary', 'both'] as const) {
        const { objective } = await solve({ strategy, penaltyOnly: true, timeLimit: seconds });
        row[`${strategy}, % off`] = Number((100 * ((objective ?? Infinity) / optimum - 1)).toFixed(2));
      }
      rows.push(row);
    }
  }
  console.table(rows);
}

void main();
