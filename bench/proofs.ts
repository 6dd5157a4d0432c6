// Numerically hard models against the exact oracle: `npm run bench proofs [COUNT] [FIRST SEED] [PADDING] [FAMILY]`.
// With a padding, each stands beside so many tame variables, which puts it beyond the first exact search.
import { solveHere } from '@nint/runtime/lanes';
import { faultOf, HARD_FAMILIES, modelOfHard, paddedTrial, smallTrial } from '@nint/testing';

const [COUNT = 10000, FIRST_SEED = 0, PADDING = 0] = process.argv.slice(2, 5).map(Number);
const FAMILIES = HARD_FAMILIES.filter((family) => family.includes(process.argv[5] ?? ''));

async function main(): Promise<void> {
  console.log('| Family | Models | False | Proved within 1 s | Exact | Checked | Floating-point | Slowest |');
  console.log('|---|---|---|---|---|---|---|---|');
  for (const family of FAMILIES) {
    const count = Math.ceil(COUNT / FAMILIES.length);
    const kinds = { exact: 0, checked: 0, 'floating-point': 0 };
    let [faults, slowest] = [0, 0];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
      const { model, truth } = PADDING > 0 ? paddedTrial(family, seed, PADDING) : smallTrial(family, seed);
      const began = process.cpuUsage();
      const result = await solveHere(modelOfHard(model), { workLimit: 0.5 }, 0);
      const seconds = process.cpuUsage(began).user / 1e6;
      const { status, objective, bound, proof } = result;
      const fault = faultOf(model, truth, result) ?? result.warnings.find((text) => text.includes('stopped early'));
      const isProved = proof && status !== 'feasible' && status !== 'no_solution' && seconds <= 1;
      if (fault) console.error(`FALSE ${family} ${seed}: ${fault} (${proof?.kind})`);
      else if (!isProved) console.error(`open ${family} ${seed}: ${status} ${objective} ≥ ${bound}, truly ${truth}`);
      if (isProved) kinds[proof.kind]++;
      faults += Number(Boolean(fault));
      slowest = Math.max(slowest, seconds);
    }
    const byKind = Object.values(kinds);
    const cells = [family, count, faults, byKind.reduce((a, b) => a + b), ...byKind, `${slowest.toFixed(2)} s`];
    console.log(`| ${cells.join(' | ')} |`);
    if (faults > 0) process.exitCode = 1;
  }
}

void main();
